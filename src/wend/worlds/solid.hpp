#pragma once

#include <array>
#include <span>
#include <vector>

#include "wend/geometry/pose.hpp"

namespace wend::worlds {

struct Point {
  double x = 0;
  double y = 0;
  double z = 0;
};
using Triangle = std::array<Point, 3>;

/// A shape as triangles. The inside of one that is not convex is left alone, since a mesh may be a whole room.
struct Solid {
  std::vector<Triangle> faces;
  bool convex = false;
};

// These are centred on the origin, as in SDF.
[[nodiscard]] Solid box(Point size);
[[nodiscard]] Solid cylinder(double radius, double length);
/// Cut at its equator and drawn apart by `waist`, it is a capsule.
[[nodiscard]] Solid ellipsoid(Point radii, double waist = 0);
/// The sides of a polygon, from z = `bottom` to `top`.
[[nodiscard]] Solid prism(std::span<const Vec2> corners, double bottom, double top);

}  // namespace wend::worlds
