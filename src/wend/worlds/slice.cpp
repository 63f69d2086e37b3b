#include "wend/worlds/slice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <queue>

#include "wend/base/try.hpp"
#include "wend/grid/image.hpp"

namespace wend::worlds {
namespace {

constexpr double kMarginM = 2;      // Room to drive round the outermost obstacle.
constexpr double kLeastRoomM2 = 4;  // A smaller enclosure is more likely the inside of some furniture.

void hide_unreachable(grid::OccupancyMap& map, Vec2 start) {
  const grid::Frame& frame = map.frame;
  const auto first = frame.cell_at(start);
  if (!first || map[*first] != grid::kFree) return;
  grid::OccupancyMap seen = map;
  std::ranges::replace(seen.cells, grid::kFree, grid::kUnknown);
  seen[*first] = grid::kFree;
  double area_m2 = 0;
  for (std::queue<grid::Cell> open({*first}); !open.empty(); open.pop()) {
    area_m2 += frame.resolution_m * frame.resolution_m;
    const auto [x, y] = open.front();
    for (const grid::Cell next : {grid::Cell{x + 1, y}, {x - 1, y}, {x, y + 1}, {x, y - 1}}) {
      if (!frame.contains(next)) return;
      if (seen[next] != grid::kUnknown) continue;
      seen[next] = grid::kFree;
      open.push(next);
    }
  }
  if (area_m2 >= kLeastRoomM2) map = std::move(seen);
}

}  // namespace

void Slice::add(const Solid& solid) {
  Cut cut{.filled = solid.convex};
  for (const Triangle& face : solid.faces) {
    std::array<Vec2, 2> ends;
    std::size_t found = 0;
    for (std::size_t i = 0; i < face.size(); ++i) {
      const Point& a = face[i];
      const Point& b = face[(i + 1) % face.size()];
      if ((a.z >= height_m_) == (b.z >= height_m_)) continue;
      const double share = (height_m_ - a.z) / (b.z - a.z);
      ends[found++] = {a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
    }
    if (found == 2 && std::isfinite(norm(ends[0]) + norm(ends[1]))) cut.segments.push_back(ends);
  }
  if (!cut.segments.empty()) cuts_.push_back(std::move(cut));
}

Result<grid::Frame> Slice::frame(double resolution_m, const Location& world) const {
  if (cuts_.empty()) {
    return refuse(world, fmt::format("nothing in this world crosses a height of {} m", height_m_),
                  "give the lidar's height with --height, or the models' folder with --models");
  }
  Vec2 low = cuts_.front().segments.front().front();
  Vec2 high = low;
  for (const Cut& cut : cuts_) {
    for (const auto& [a, b] : cut.segments) {
      low = {std::min({low.x, a.x, b.x}), std::min({low.y, a.y, b.y})};
      high = {std::max({high.x, a.x, b.x}), std::max({high.y, a.y, b.y})};
    }
  }
  const Vec2 origin{std::floor(low.x - kMarginM), std::floor(low.y - kMarginM)};
  const double width = std::ceil((high.x + kMarginM - origin.x) / resolution_m);
  const double height = std::ceil((high.y + kMarginM - origin.y) / resolution_m);
  WEND_CHECK(grid::check_map_size(width, height, world));
  return grid::Frame{static_cast<int>(width), static_cast<int>(height), resolution_m, origin};
}

void Slice::draw(const Cut& cut, grid::OccupancyMap& map) {
  Vec2 middle;
  for (const auto& [a, b] : cut.segments) middle = middle + (a + b) * (0.5 / static_cast<double>(cut.segments.size()));
  std::map<int, std::pair<int, int>> rows;
  for (const auto& [a, b] : cut.segments) {
    const int steps = static_cast<int>(4 * distance(a, b) / map.frame.resolution_m) + 1;
    for (int step = 0; step <= steps; ++step) {
      const Vec2 point = a + (b - a) * (static_cast<double>(step) / steps);
      // A hair inwards, so that a face on the edge of a cell does not take the cell outside.
      const Vec2 hair{std::copysign(1e-4, middle.x - point.x), std::copysign(1e-4, middle.y - point.y)};
      const auto cell = map.frame.cell_at(point + hair);
      if (!cell) continue;
      map[*cell] = grid::kOccupied;
      auto& span = rows.try_emplace(cell->y, cell->x, cell->x).first->second;
      span = {std::min(span.first, cell->x), std::max(span.second, cell->x)};
    }
  }
  if (!cut.filled) return;
  for (const auto& [y, span] : rows) std::fill(&map[{span.first, y}], &map[{span.second, y}], grid::kOccupied);
}

Result<grid::OccupancyMap> Slice::to_map(double resolution_m, Vec2 start, const Location& world) const {
  WEND_TRY(const grid::Frame extent, frame(resolution_m, world));
  grid::OccupancyMap map(extent, grid::kFree);
  for (const Cut& cut : cuts_) draw(cut, map);
  hide_unreachable(map, start);
  return map;
}

}  // namespace wend::worlds
