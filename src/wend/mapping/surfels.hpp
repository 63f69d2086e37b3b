#pragma once

#include <vector>

#include "wend/geometry/scan.hpp"

namespace wend::mapping {

/// A small piece of something that the lidar hit.
struct Surfel {
  Vec2 at;
  Vec2 normal;        // Toward the side that it was seen from.
  bool flat = false;  // Part of a wall, and so says nothing of where along the wall it is.

  /// As seen from outside a robot at `position`, whose heading is a unit vector.
  [[nodiscard]] Surfel placed(Vec2 position, Vec2 heading) const {
    return {position + rotate(at, heading), rotate(normal, heading), flat};
  }
};
using Surfels = std::vector<Surfel>;

/// What a scan shows, in the robot's frame and a few centimetres apart.
[[nodiscard]] Surfels find_surfels(const LaserScan& scan);

}  // namespace wend::mapping
