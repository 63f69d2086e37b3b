#include "wend/grid/ray_caster.hpp"

#include <algorithm>
#include <limits>

namespace wend::grid {
namespace {

constexpr double kNoHit = std::numeric_limits<double>::infinity();
constexpr std::uint8_t kLargestSquare = 254;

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

double RayCaster::cast(Vec2 origin, Vec2 direction, double max_range_m) const {
  const bool left = direction.x < 0;
  const bool down = direction.y < 0;
  const std::uint8_t* const squares = squares_[(left ? 1 : 0) + (down ? 2 : 0)].data();
  const Vec2 at = frame_.to_cells(origin);
  const Vec2 from{left ? frame_.width - at.x : at.x, down ? frame_.height - at.y : at.y};
  const Vec2 along{std::max(std::abs(direction.x), 1e-30), std::max(std::abs(direction.y), 1e-30)};
  const Vec2 per_cell{1 / along.x, 1 / along.y};
  const double range = max_range_m / frame_.resolution_m;

  double travelled = std::max({0.0, -from.x * per_cell.x, -from.y * per_cell.y});
  const Vec2 entry = from + along * travelled;
  if (!(entry.x < frame_.width && entry.y < frame_.height && entry.x > -1 && entry.y > -1)) return kNoHit;
  int x = static_cast<int>(entry.x);
  int y = static_cast<int>(entry.y);
  while (x < frame_.width && y < frame_.height && travelled <= range) {
    const int side = squares[frame_.index({x, y})];
    if (side == 0) return travelled * frame_.resolution_m;
    const double to_right = (x + side - from.x) * per_cell.x;
    const double to_top = (y + side - from.y) * per_cell.y;
    // Never both at once, so that no ray slips between two cells that touch at a corner.
    if (to_right < to_top) {
      travelled = to_right;
      x += side;
      y = std::clamp(static_cast<int>(from.y + along.y * travelled), y, y + side - 1);
    } else {
      travelled = to_top;
      y += side;
      x = std::clamp(static_cast<int>(from.x + along.x * travelled), x, x + side - 1);
    }
  }
  return kNoHit;
}

}  // namespace wend::grid
