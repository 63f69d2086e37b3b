#include "wend/costmap/zones.hpp"

#include <algorithm>

#include "wend/geometry/footprint.hpp"
#include "wend/grid/box.hpp"

namespace wend::costmap {

double SpeedZones::limit_mps(Vec2 point, double full_speed_mps) const {
  const std::int8_t value = mask ? mask->at(point, grid::kFree) : grid::kFree;
  const double limit = base + multiplier * value;
  if (value <= 0 || limit <= 0) return full_speed_mps;  // As in Nav2, a limit of zero is no limit.
  return std::min(full_speed_mps, in_percent ? full_speed_mps * limit / 100 : limit);
}

std::int8_t SpeedZones::value_for(double speed_mps, double full_speed_mps) const {
  const double limit = in_percent ? 100 * speed_mps / full_speed_mps : speed_mps;
  int best = 1;
  const auto error = [&](int value) {
    const double given = base + multiplier * value;
    return given > 0 ? std::abs(given - limit) : HUGE_VAL;
  };
  for (int value = 2; value <= grid::kOccupied; ++value) {
    if (error(value) < error(best)) best = value;
  }
  return static_cast<std::int8_t>(best);
}

void paint_zone(grid::OccupancyMap& mask, std::span<const Vec2> polygon, std::int8_t value) {
  if (polygon.size() < 3) return;
  const auto [left, right] = std::ranges::minmax(polygon, {}, &Vec2::x);
  const auto [bottom, top] = std::ranges::minmax(polygon, {}, &Vec2::y);
  const grid::Box box = grid::Box::touching(mask.frame, {left.x, bottom.y}, {right.x, top.y});
  grid::for_each_cell(box, [&](grid::Cell cell) {
    if (signed_distance(polygon, mask.frame.centre_of(cell)) <= 0) mask[cell] = value;
  });
}

}  // namespace wend::costmap
