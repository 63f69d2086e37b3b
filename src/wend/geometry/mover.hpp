#pragma once

#include "wend/geometry/pose.hpp"

namespace wend {

/// Something that moves of its own accord, such as a person, taken as a disc that keeps its velocity.
struct Mover {
  Vec2 centre;
  Vec2 velocity;
  double radius_m = 0;

  [[nodiscard]] Vec2 centre_after(double duration_s) const { return centre + velocity * duration_s; }
};

}  // namespace wend
