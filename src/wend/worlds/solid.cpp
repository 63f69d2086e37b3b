#include "wend/worlds/solid.hpp"

namespace wend::worlds {
namespace {

constexpr int kSides = 64;  // A radius of 1 m is then 1.2 mm short at most.

using Ring = std::vector<Point>;

Ring ring_at(std::span<const Vec2> corners, double z, double scale = 1) {
  Ring ring;
  for (const Vec2 corner : corners) ring.push_back({corner.x * scale, corner.y * scale, z});
  return ring;
}

std::vector<Vec2> ellipse(double radius_x, double radius_y) {
  std::vector<Vec2> corners(kSides);
  for (int i = 0; i < kSides; ++i) {
    const Vec2 direction = unit_vector(2 * kPi * i / kSides);
    corners[i] = {direction.x * radius_x, direction.y * radius_y};
  }
  return corners;
}

/// The skin over rings that have the same number of points.
Solid loft(const std::vector<Ring>& rings, bool convex) {
  Solid solid{.convex = convex};
  for (std::size_t level = 1; level < rings.size(); ++level) {
    const Ring& below = rings[level - 1];
    const Ring& above = rings[level];
    for (std::size_t i = 0; i < below.size(); ++i) {
      const std::size_t next = (i + 1) % below.size();
      solid.faces.push_back({below[i], below[next], above[next]});
      solid.faces.push_back({below[i], above[next], above[i]});
    }
  }
  return solid;
}

Solid closed_prism(std::span<const Vec2> corners, double height) {
  const double top = height / 2;
  return loft({ring_at(corners, -top, 0), ring_at(corners, -top), ring_at(corners, top), ring_at(corners, top, 0)},
              true);
}

}  // namespace

Solid box(Point size) {
  const double x = size.x / 2;
  const double y = size.y / 2;
  return closed_prism(std::array<Vec2, 4>{{{x, y}, {-x, y}, {-x, -y}, {x, -y}}}, size.z);
}

Solid cylinder(double radius, double length) { return closed_prism(ellipse(radius, radius), length); }

Solid ellipsoid(Point radii, double waist) {
  const std::vector<Vec2> equator = ellipse(radii.x, radii.y);
  std::vector<Ring> rings;
  for (const int half : {-1, 1}) {
    for (int step = 0; step <= kSides / 4; ++step) {
      const Vec2 latitude = unit_vector(2 * kPi * step / kSides - (half < 0 ? kPi / 2 : 0));
      rings.push_back(ring_at(equator, radii.z * latitude.y + half * waist / 2, latitude.x));
    }
  }
  return loft(rings, true);
}

Solid prism(std::span<const Vec2> corners, double bottom, double top) {
  return loft({ring_at(corners, bottom), ring_at(corners, top)}, false);
}

}  // namespace wend::worlds
