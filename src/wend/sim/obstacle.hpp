#pragma once

#include <limits>
#include <vector>

#include "wend/geometry/pose.hpp"

namespace wend::sim {

/// Something that is in the world but not on the map: a disc, which may pace about, or a polygon.
struct Obstacle {
  Vec2 centre;
  double radius_m = 0;
  std::vector<Vec2> polygon;  // If there is one, the obstacle is this and not the disc.
  std::vector<Vec2> via;      // The disc walks from its centre through these and back again, yielding to no one.
  double speed_mps = 0;
  double from_s = 0;
  double until_s = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool is_present(double time_s) const { return time_s >= from_s && time_s < until_s; }
  [[nodiscard]] bool moves() const { return !via.empty() && speed_mps > 0; }
  [[nodiscard]] Vec2 centre_at(double time_s) const;
};

}  // namespace wend::sim
