#include "wend/lab/frontiers.hpp"

#include <algorithm>
#include <array>
#include <queue>

#include "wend/grid/distance_field.hpp"

namespace wend::lab {
namespace {

constexpr double kFrontierReachM = 0.4;
constexpr double kShortestFrontierM = 0.4;
constexpr double kNearestFrontierM = 1;  // What is nearer lies in the lidar's blind sector.
constexpr double kTriedRadiusM = 1;
constexpr double kMetresPerRadian = 1.5;  // Turning back has a price, which keeps the robot from dithering.

constexpr std::array<grid::Cell, 4> kSides{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};

template <class Visitor>
void for_cells_near(const grid::Frame& frame, Vec2 place, double reach_m, Visitor visit) {
  const auto centre = frame.cell_at(place);
  if (!centre) return;
  const int reach = static_cast<int>(std::ceil(reach_m / frame.resolution_m));
  for (int y = std::max(centre->y - reach, 1); y <= std::min(centre->y + reach, frame.height - 2); ++y) {
    for (int x = std::max(centre->x - reach, 1); x <= std::min(centre->x + reach, frame.width - 2); ++x)
      visit(grid::Cell{x, y});
  }
}

/// The cell must not be on the map's rim.
bool borders_unknown(const grid::OccupancyMap& map, grid::Cell cell) {
  return map[cell] == grid::kFree && std::any_of(kSides.begin(), kSides.end(), [&](grid::Cell side) {
           return map[{cell.x + side.x, cell.y + side.y}] == grid::kUnknown;
         });
}

bool may_try(const Roaming& roaming, const Pose& robot, Vec2 place) {
  return distance(place, robot.position()) > kNearestFrontierM && (!roaming.fence || roaming.fence->cell_at(place)) &&
         std::none_of(roaming.tried.begin(), roaming.tried.end(),
                      [&](Vec2 tried) { return distance(tried, place) < kTriedRadiusM; });
}

}  // namespace

bool is_frontier(const grid::OccupancyMap& map, Vec2 place) {
  int cells = 0;
  for_cells_near(map.frame, place, kFrontierReachM,
                 [&](grid::Cell cell) { cells += borders_unknown(map, cell) ? 1 : 0; });
  return cells * map.frame.resolution_m >= kShortestFrontierM;
}

std::optional<Vec2> nearest_frontier(const grid::OccupancyMap& map, const Pose& robot, const Roaming& roaming) {
  const grid::Frame& frame = map.frame;
  const grid::DistanceField room_m = grid::distance_field(map, roaming.clearance_m + frame.resolution_m);
  grid::Grid<std::uint8_t> met(frame, 0);
  std::queue<std::pair<grid::Cell, double>> open;
  const auto meet = [&](grid::Cell cell, double way_m) {
    const bool on_rim = cell.x == 0 || cell.y == 0 || cell.x == frame.width - 1 || cell.y == frame.height - 1;
    if (on_rim || met[cell] != 0 || map[cell] != grid::kFree || room_m[cell] < roaming.clearance_m) return;
    met[cell] = 1;
    open.emplace(cell, way_m);
  };
  // The robot may stand close to a wall, or on floor that its lidar has not seen.
  for_cells_near(frame, robot.position(), roaming.clearance_m, [&](grid::Cell cell) { meet(cell, 0); });

  std::optional<Vec2> best;
  double best_cost_m = INFINITY;
  for (; !open.empty() && open.front().second < best_cost_m; open.pop()) {
    const auto [cell, way_m] = open.front();
    for (const grid::Cell side : kSides) meet({cell.x + side.x, cell.y + side.y}, way_m + frame.resolution_m);
    if (!borders_unknown(map, cell)) continue;
    const Vec2 place = frame.centre_of(cell);
    const double cost_m = way_m + kMetresPerRadian * std::abs(bearing(robot, place));
    if (cost_m < best_cost_m && may_try(roaming, robot, place) && is_frontier(map, place)) {
      best = place;
      best_cost_m = cost_m;
    }
  }
  return best;
}

}  // namespace wend::lab
