#pragma once

#include <span>

#include "wend/geometry/pose.hpp"

namespace wend {

/// Something that moves of its own accord, such as a person, taken as a disc that keeps its velocity.
struct Mover {
  Vec2 centre;
  Vec2 velocity;
  double radius_m = 0;

  [[nodiscard]] Vec2 centre_after(double duration_s) const { return centre + velocity * duration_s; }
};

/// Whether a point that a lidar hit belongs to one of `movers`.
[[nodiscard]] inline bool lies_on(std::span<const Mover> movers, Vec2 point) {
  constexpr double kFringe = 0.12;  // m; nobody is quite a disc
  bool found = false;
  for (const Mover& mover : movers) {
    const Vec2 offset = point - mover.centre;
    found |= dot(offset, offset) < (mover.radius_m + kFringe) * (mover.radius_m + kFringe);
  }
  return found;
}

}  // namespace wend
