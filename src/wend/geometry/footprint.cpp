#include "wend/geometry/footprint.hpp"

#include <algorithm>
#include <limits>

namespace wend {

double signed_distance(std::span<const Vec2> polygon, Vec2 point) {
  double nearest_squared = std::numeric_limits<double>::infinity();
  bool inside = false;
  Vec2 a = polygon.back();
  for (const Vec2 b : polygon) {
    const Vec2 offset = point - (a + (b - a) * nearest_fraction(point, a, b));
    nearest_squared = std::min(nearest_squared, dot(offset, offset));
    if ((a.y > point.y) != (b.y > point.y) && (cross(b - a, point - a) > 0) == (b.y > a.y)) inside = !inside;
    a = b;
  }
  return inside ? -std::sqrt(nearest_squared) : std::sqrt(nearest_squared);
}

Footprint Footprint::rectangle(double rear_x, double front_x, double width_m) {
  const double side = width_m / 2;
  return polygon({{front_x, side}, {rear_x, side}, {rear_x, -side}, {front_x, -side}});
}

Footprint::Footprint(std::vector<Vec2> corners, double radius_m) : corners_(std::move(corners)), radius_m_(radius_m) {
  inscribed_m_ = std::max(0.0, -gap_to({}));
  for (const Vec2 corner : corners_) circumscribed_m_ = std::max(circumscribed_m_, norm(corner));
  circumscribed_m_ += radius_m_;
}

}  // namespace wend
