#include "wend/mapping/map_painter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "wend/grid/image.hpp"

namespace wend::mapping {
namespace {

constexpr std::int32_t kPassVotes = 16;
constexpr double kLongestPaintedRayM = 100;
constexpr double kClearWithoutReturnM = 5;  // No return may also mean glass, so it is believed only close by.
constexpr double kHitDepthCells = 0.3;      // A hit on a cell's very face belongs to the cell behind the face.

/// Whether beam `i` is amid others that came back with nothing.
bool looks_into_the_open(const LaserScan& scan, std::size_t i) {
  constexpr double kEachSideRad = radians(10);  // A dark or shiny patch of wall gives no return either, but is narrow.
  const auto each_side = static_cast<std::size_t>(std::min(kEachSideRad / std::abs(scan.angle_step), 100.0));
  const auto first = scan.ranges.begin() + (i - std::min(i, each_side));
  const auto end = scan.ranges.begin() + std::min(i + each_side + 1, scan.ranges.size());
  return scan.ranges[i] >= scan.max_range_m &&
         std::none_of(first, end, [&](float range) { return range < scan.max_range_m; });
}

/// How far beam `i` runs along the wall that it hits for each metre that it closes in on it.
double glancing(const LaserScan& scan, std::size_t i) {
  constexpr double kMostGlancing = 20;
  if (i == 0 || i + 1 == scan.ranges.size()) return 0;
  // The lesser step, since the other may be the jump at an edge.
  const double step_m =
      std::fmin(std::abs(scan.ranges[i - 1] - scan.ranges[i]), std::abs(scan.ranges[i + 1] - scan.ranges[i]));
  const double ratio = step_m / std::abs(scan.ranges[i] * scan.angle_step);
  return ratio < kMostGlancing ? ratio : kMostGlancing;
}

}  // namespace

MapPainter::MapPainter(const MapperParams& params, double margin_m)
    : range_m_(std::min(params.drawn_range_m, kLongestPaintedRayM)),
      margin_m_(std::max(margin_m, 2 * params.resolution_m)),
      // Odd, so that votes hardly ever cancel to zero, which stands for unknown.
      hit_votes_(static_cast<std::int32_t>(kPassVotes * (1 / std::max(params.occupied_share, 0.01) - 1)) | 1) {
  votes_.frame.resolution_m = params.resolution_m;
}

/// Calls visit(end, is_hit, glancing) for each beam that shows anything.
template <class Visitor>
void MapPainter::for_each_ray(const LaserScan& scan, const Pose& robot, Visitor visit) const {
  const Vec2 lidar = robot * scan.mount.position();
  const double open_m = std::clamp<double>(scan.max_range_m, 0, std::min(kClearWithoutReturnM, range_m_));
  std::size_t beam = 0;
  for_each_beam(scan, robot, [&](float range_m, Vec2 direction) {
    if (scan.is_hit(range_m) && range_m > 0) {
      const double length_m = std::min(range_m + kHitDepthCells * votes_.frame.resolution_m, range_m_);
      visit(lidar + direction * length_m, length_m < range_m_, glancing(scan, beam));
    } else if (looks_into_the_open(scan, beam)) {
      visit(lidar + direction * open_m, false, 0.0);
    }
    ++beam;
  });
}

Outcome<bool> MapPainter::update(const PoseGraph& graph) {
  constexpr double kTypicalRangeM = 5;
  std::vector<std::size_t> stale;
  Vec2 low{INFINITY, INFINITY};
  Vec2 high{-INFINITY, -INFINITY};
  const auto include = [&](Vec2 point, auto... /*rest*/) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  };
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    const Node& node = graph.nodes[i];
    if (i < painted_at_.size()) {
      const Pose moved = between(painted_at_[i], node.robot_in_map);
      if (norm(moved.position()) + kTypicalRangeM * std::abs(moved.yaw) < votes_.frame.resolution_m / 2) continue;
    }
    stale.push_back(i);
    include(node.robot_in_map.position());
    include(node.robot_in_map * node.scan.mount.position());
    for_each_ray(node.scan, node.robot_in_map, include);
  }
  if (stale.empty()) return false;
  if (const auto room = make_room(low, high); !room) return tl::unexpected(room.error());
  for (const std::size_t i : stale) {
    const Node& node = graph.nodes[i];
    if (i < painted_at_.size()) paint(node.scan, painted_at_[i], -1);
    paint(node.scan, node.robot_in_map, 1);
    painted_at_.resize(std::max(painted_at_.size(), i + 1));
    painted_at_[i] = node.robot_in_map;
  }
  return true;
}

Outcome<void> MapPainter::make_room(Vec2 low, Vec2 high) {
  const grid::Frame old = votes_.frame;
  const double cell_m = old.resolution_m;
  const Vec2 slack{margin_m_ / 2, margin_m_ / 2};  // So that the map does not grow by a cell at every step.
  if (old.cell_at(low - slack) && old.cell_at(high + slack)) return {};
  Vec2 first{std::floor((low.x - margin_m_) / cell_m), std::floor((low.y - margin_m_) / cell_m)};
  Vec2 end{std::ceil((high.x + margin_m_) / cell_m), std::ceil((high.y + margin_m_) / cell_m)};
  if (old.size() > 0) {
    first = {std::min<double>(first.x, corner_.x), std::min<double>(first.y, corner_.y)};
    end = {std::max<double>(end.x, corner_.x + old.width), std::max<double>(end.y, corner_.y + old.height)};
  }
  const Vec2 size = end - first;
  if (!(size.x * size.y <= grid::kMaxMapCells && std::max(size.x, size.y) <= grid::kMaxMapSide && norm(first) < 1e9)) {
    return fail(
        FailureCode::kInvalidInput,
        fmt::format("the map spans {:.0f} by {:.0f} m, which at a resolution of {} m is past the limit of {:.0f} "
                    "million cells or {} to a side",
                    size.x * cell_m, size.y * cell_m, cell_m, grid::kMaxMapCells / 1e6, grid::kMaxMapSide));
  }
  const grid::Cell corner{static_cast<int>(first.x), static_cast<int>(first.y)};
  grid::Grid<std::int32_t> grown({static_cast<int>(size.x), static_cast<int>(size.y), cell_m, first * cell_m}, 0);
  for (int y = 0; y < old.height; ++y) {
    std::copy_n(&votes_[{0, y}], old.width, &grown[{corner_.x - corner.x, corner_.y - corner.y + y}]);
  }
  votes_ = std::move(grown);
  corner_ = corner;
  return {};
}

void MapPainter::paint(const LaserScan& scan, const Pose& robot, int times) {
  // In fixed point and from the map's origin, so that rubbing out meets the very same cells after the grid has grown.
  constexpr int kBits = 20;
  const auto fixed = [&](double metres) { return std::llround(metres / votes_.frame.resolution_m * (1 << kBits)); };
  const auto vote = [&](std::int64_t x, std::int64_t y, std::int32_t votes) {
    std::int32_t& sum = votes_[{static_cast<int>(x >> kBits) - corner_.x, static_cast<int>(y >> kBits) - corner_.y}];
    sum = static_cast<std::int32_t>(std::int64_t{sum} + votes);
  };
  const Vec2 lidar = robot * scan.mount.position();
  const std::int64_t x0 = fixed(lidar.x);
  const std::int64_t y0 = fixed(lidar.y);
  for_each_ray(scan, robot, [&](Vec2 end, bool is_hit, double glance) {
    const std::int64_t dx = fixed(end.x) - x0;
    const std::int64_t dy = fixed(end.y) - y0;
    const std::int64_t length = std::max({std::abs(dx), std::abs(dy), std::int64_t{1}});
    const std::int64_t step_x = dx * (1 << kBits) / length;
    const std::int64_t step_y = dy * (1 << kBits) / length;
    // A glancing beam spends its last stretch inside the wall's own cells, and must not wear them away.
    const std::int64_t steps = (length >> kBits) - static_cast<std::int64_t>(0.75 * glance);
    for (std::int64_t i = 0; i < steps; ++i) vote(x0 + i * step_x, y0 + i * step_y, -times * kPassVotes);
    if (is_hit) vote(x0 + dx, y0 + dy, times * hit_votes_);
  });
}

grid::OccupancyMap MapPainter::map() const {
  grid::OccupancyMap map(votes_.frame, grid::kUnknown);
  std::transform(votes_.cells.begin(), votes_.cells.end(), map.cells.begin(), [](std::int32_t votes) {
    return votes > 0 ? grid::kOccupied : votes < 0 ? grid::kFree : grid::kUnknown;
  });
  return map;
}

}  // namespace wend::mapping
