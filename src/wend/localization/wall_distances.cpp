#include "wend/localization/wall_distances.hpp"

#include <algorithm>

#include "wend/grid/distance_field.hpp"

namespace wend::localization {
namespace {

constexpr int kMarginCells = 8;  // Returns from a wall on the map's edge fall on both sides of it.
constexpr double kBehindWallM = 0.4;

grid::OccupancyMap with_margin(const grid::OccupancyMap& map) {
  grid::Frame frame = map.frame;
  frame.width += 2 * kMarginCells;
  frame.height += 2 * kMarginCells;
  frame.origin = frame.origin - Vec2{kMarginCells, kMarginCells} * frame.resolution_m;
  grid::OccupancyMap larger(frame, grid::kUnknown);
  for (int y = 0; y < map.frame.height; ++y) {
    std::copy_n(map.cells.data() + map.frame.index({0, y}), map.frame.width, &larger[{kMarginCells, y + kMarginCells}]);
  }
  return larger;
}

}  // namespace

WallDistances::WallDistances(const grid::OccupancyMap& map) {
  const grid::DistanceField metres = grid::distance_field(with_margin(map), kFarCm / 100.0);
  centimetres_ = {metres.frame, kFarCm};
  const int width = metres.frame.width;
  for (int y = 1; y + 1 < metres.frame.height; ++y) {
    const float* row = &metres[{0, y}];
    std::transform(row + 1, row + width - 1, &centimetres_[{1, y}],
                   [](float distance_m) { return static_cast<std::uint8_t>(distance_m * 100 + 0.9F); });
  }
}

double WallDistances::free_range(Vec2 origin, Vec2 direction, double max_range_m) const {
  const grid::Frame& frame = centimetres_.frame;
  const Vec2 start = frame.to_cells(origin);
  const Vec2 cells_per_m = direction * (1 / frame.resolution_m);
  for (double range_m = 0; range_m < max_range_m;) {
    const Vec2 at = start + cells_per_m * range_m;
    const bool inside = at.x >= 0 && at.x < frame.width && at.y >= 0 && at.y < frame.height;
    if (!inside) break;
    const int clear_cm = centimetres_[{static_cast<int>(at.x), static_cast<int>(at.y)}];
    if (clear_cm == 0) return range_m;
    range_m += std::max(clear_cm * 0.01 - frame.resolution_m, 0.7 * frame.resolution_m);
  }
  return max_range_m;
}

bool WallDistances::on_wall(Vec2 point, double range_m) const {
  const double allowed_m = 0.05 + centimetres_.frame.resolution_m + 0.005 * range_m;
  return centimetres_.at(point, kFarCm) <= allowed_m * 100;
}

double WallDistances::share_on_walls(const Beams& returns, const Pose& robot) const {
  const Transform to_map(robot);
  int count = 0;
  for (const auto& beam : returns.all) count += on_wall(to_map * beam.end, beam.range_m) ? 1 : 0;
  return count / std::max(1.0, static_cast<double>(returns.all.size()));
}

Fit WallDistances::fit(const Beams& returns, const Pose& robot) const {
  const Transform to_map(robot);
  const Vec2 origin = to_map * returns.origin;
  const Vec2 heading = unit_vector(robot.yaw);
  const double share = 1 / std::max(1.0, static_cast<double>(returns.all.size()));
  Fit fit;
  for (const auto& beam : returns.all) {
    const double open_m = beam.range_m - kBehindWallM;
    if (on_wall(to_map * beam.end, beam.range_m)) {
      fit.on_walls += share;
    } else if (free_range(origin, rotate(beam.direction, heading), open_m) < open_m) {
      fit.through_walls += share;
    }
  }
  return fit;
}

}  // namespace wend::localization
