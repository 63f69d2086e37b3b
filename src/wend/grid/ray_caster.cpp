#include "wend/grid/ray_caster.hpp"

#include <algorithm>
#include <limits>
#include <span>
#include <utility>

namespace wend::grid {
namespace {

constexpr double kNoHit = std::numeric_limits<double>::infinity();
constexpr std::uint8_t kLargestSquare = 254;
constexpr int kBatch = 128;

/// The empty cells in a line from each cell to its right, in the map or in its mirror image.
std::vector<std::uint8_t> runs_to_the_right(const OccupancyMap& map, bool mirrored) {
  const int width = map.frame.width;
  std::vector<std::uint8_t> runs(map.cells.size());
  for (std::size_t row = 0; row < runs.size(); row += width) {
    const std::int8_t* const cells = &map.cells[row];
    std::uint8_t* const out = &runs[row];
    for (int x = width - 1, wall = width + kLargestSquare; x >= 0; --x) {
      if (cells[mirrored ? width - 1 - x : x] == kOccupied) wall = x;
      out[x] = std::min<int>(wall - x, kLargestSquare);
    }
  }
  return runs;
}

std::vector<std::uint8_t> empty_squares(const std::vector<std::uint8_t>& runs, const Frame& frame, bool upside_down) {
  const int width = frame.width;
  std::vector<std::uint8_t> squares(runs.size());
  std::vector<std::uint8_t> above(width + 1, kLargestSquare);
  for (int y = frame.height - 1; y >= 0 && width > 0; --y) {
    const std::uint8_t* const run = &runs[frame.index({0, upside_down ? frame.height - 1 - y : y})];
    const std::uint8_t* const over = above.data();
    std::uint8_t* const out = &squares[frame.index({0, y})];
    for (int x = 0; x < width; ++x) out[x] = std::min<std::uint8_t>(run[x], std::min(over[x], over[x + 1]) + 1);
    std::copy_n(out, width, above.begin());
  }
  return squares;
}

}  // namespace

RayCaster::RayCaster(const OccupancyMap& map) : frame_(map.frame) {
  for (const int left : {0, 1}) {
    const std::vector<std::uint8_t> runs = runs_to_the_right(map, left == 1);
    for (const int down : {0, 1}) squares_[left + 2 * down] = empty_squares(runs, frame_, down == 1);
  }
}

/// In cells, and mirrored so that it runs up and to the right.
struct RayCaster::Ray {
  const std::uint8_t* squares;
  Vec2 from;
  Vec2 along;
  Vec2 per_cell;
  double travelled;
  int x;
  int y;

  [[nodiscard]] bool is_within(const Frame& frame, double range) const {
    return (x < frame.width) & (y < frame.height) & (travelled <= range);
  }
  [[nodiscard]] int empty_side(const Frame& frame) const { return squares[frame.index({x, y})]; }

  /// Leaves a square by its right or its top, never both, so that no ray slips between cells that touch at a corner.
  void cross(int side) {
    const double to_right = (x + side - from.x) * per_cell.x;
    const double to_top = (y + side - from.y) * per_cell.y;
    const int rightwards = to_right < to_top ? 1 : 0;
    travelled = std::min(to_right, to_top);
    x = std::min(std::max(static_cast<int>(from.x + along.x * travelled), x), x + side - 1) + rightwards;
    y = std::min(std::max(static_cast<int>(from.y + along.y * travelled), y), y + side - 1) + 1 - rightwards;
  }
};

inline RayCaster::Ray RayCaster::launch(Vec2 origin_in_cells, Vec2 direction) const {
  const bool left = direction.x < 0;
  const bool down = direction.y < 0;
  const Vec2 from{left ? frame_.width - origin_in_cells.x : origin_in_cells.x,
                  down ? frame_.height - origin_in_cells.y : origin_in_cells.y};
  const Vec2 along{std::max(std::abs(direction.x), 1e-30), std::max(std::abs(direction.y), 1e-30)};
  const Vec2 per_cell{1 / along.x, 1 / along.y};
  const double to_map = std::max(0.0, std::max(-from.x * per_cell.x, -from.y * per_cell.y));
  Vec2 entry = from + along * to_map;
  const bool enters = entry.x < frame_.width && entry.y < frame_.height && entry.x > -1 && entry.y > -1;
  if (!enters) entry = {1.0 * frame_.width, 1.0 * frame_.height};
  const std::uint8_t* const squares = squares_[(left ? 1 : 0) + (down ? 2 : 0)].data();
  return {squares, from, along, per_cell, to_map, static_cast<int>(entry.x), static_cast<int>(entry.y)};
}

double RayCaster::cast(Vec2 origin, Vec2 direction, double max_range_m) const {
  const double range = max_range_m / frame_.resolution_m;
  for (Ray ray = launch(frame_.to_cells(origin), direction); ray.is_within(frame_, range);) {
    const int side = ray.empty_side(frame_);
    if (side == 0) return ray.travelled * frame_.resolution_m;
    ray.cross(side);
  }
  return kNoHit;
}

void RayCaster::measure(const Pose& robot, LaserScan& scan) const {
  const Frame frame = frame_;
  const Vec2 origin = frame.to_cells(robot * scan.mount.position());
  const double range = scan.max_range_m / frame.resolution_m;
  // Each step of a ray waits for memory and for the step before it, so a batch of rays takes its steps in turn.
  std::array<Ray, kBatch> rays;
  std::array<int, kBatch> flying;
  int count = 0;
  float* ranges_m = scan.ranges.data();
  const auto fly = [&] {
    int left = 0;
    const auto keep_if_flying = [&](int index) {
      flying[left] = index;
      left += rays[index].is_within(frame, range) && rays[index].empty_side(frame) > 0 ? 1 : 0;
    };
    for (int index = 0; index < count; ++index) keep_if_flying(index);
    while (left > 0) {
      const int were_flying = std::exchange(left, 0);
      for (int i = 0; i < were_flying; ++i) rays[flying[i]].cross(rays[flying[i]].empty_side(frame));
      for (int i = 0; i < were_flying; ++i) keep_if_flying(flying[i]);
    }
    for (const Ray& ray : std::span(rays).first(std::exchange(count, 0))) {
      *ranges_m++ = static_cast<float>(ray.is_within(frame, range) ? ray.travelled * frame.resolution_m : kNoHit);
    }
  };
  for_each_beam(scan, robot, [&](float /*old_m*/, Vec2 direction) {
    rays[count++] = launch(origin, direction);
    if (count == kBatch) fly();
  });
  fly();
}

}  // namespace wend::grid
