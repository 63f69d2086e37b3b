#include "wend/localization/wall_faces.hpp"

#include <algorithm>
#include <bit>

namespace wend::localization {
namespace {

constexpr int kReachCells = 15;    // How far from a point, or outside the map, a face is looked for.
constexpr int kFitLines = 2;       // Lines on each side of a face that settle its slope.
constexpr int kMaxStepCells = 2;   // A larger step between two lines is another wall.
constexpr int kPaddingCells = 64;  // More than can be read outside the map.

Vec2 swapped(Vec2 a) { return {a.y, a.x}; }

}  // namespace

WallFaces::Lines::Lines(int length, int count)
    : lines_(count + 2 * kPaddingCells), words_(lines_ * ((length + 2 * kPaddingCells) / 32 + 1)) {}

void WallFaces::Lines::set(int x, int y) {
  const int bit = x + kPaddingCells;
  words_[bit / 32 * lines_ + y + kPaddingCells] |= 1U << (bit % 32);
}

inline std::uint32_t WallFaces::Lines::entries_about(int x, int y, bool forwards) const {
  const auto first = static_cast<unsigned>(x + kPaddingCells - 16);
  const std::uint32_t* word = &words_[first / 32 * lines_ + y + kPaddingCells];
  const auto cells = static_cast<std::uint32_t>((word[0] | std::uint64_t{word[lines_]} << 32) >> (first % 32));
  return (cells ^ (cells << 1)) & (forwards ? cells : ~cells) & ~1U;
}

inline std::optional<int> WallFaces::Lines::entry_near(double x, int y, bool forwards) const {
  const int cell = static_cast<int>(x + kPaddingCells) - kPaddingCells;
  const std::uint32_t entries = entries_about(cell, y, forwards);
  if (entries == 0) return std::nullopt;
  const int below = cell - std::countl_zero(entries << 15 | 1U);
  const int above = cell + 1 + std::countr_zero(entries >> 17 | 1U << 31);
  return x - below < above - x ? below : above;
}

std::optional<Face> WallFaces::Lines::face_through(int x, int y, bool forwards) const {
  std::uint32_t in_every_line = 1U << 16;
  for (int dy = -kFitLines; dy <= kFitLines; ++dy) in_every_line &= entries_about(x, y + dy, forwards);
  if (in_every_line != 0) return Face{{1.0 * x, y + 0.5}, {forwards ? -1.0 : 1.0, 0}};  // Most walls are square.

  int count = 1;
  int sum_x = 0;
  int sum_y = 0;
  int sum_xy = 0;
  int sum_yy = 0;
  for (const int side : {-1, 1}) {
    int last = x;
    for (int dy = side; std::abs(dy) <= kFitLines; dy += side) {
      const auto entry = entry_near(last, y + dy, forwards);
      if (!entry || std::abs(*entry - last) > kMaxStepCells) break;
      last = *entry;
      ++count;
      sum_x += last - x;
      sum_y += dy;
      sum_xy += (last - x) * dy;
      sum_yy += dy * dy;
    }
  }
  if (count == 1) return std::nullopt;
  const Vec2 across{1.0 * (count * sum_yy - sum_y * sum_y), -1.0 * (count * sum_xy - sum_x * sum_y)};
  return Face{Vec2{1.0 * x, y + 0.5} + Vec2{1.0 * sum_x, 1.0 * sum_y} * (1.0 / count),
              across * ((forwards ? -1 : 1) / norm(across))};
}

WallFaces::WallFaces(const grid::OccupancyMap& map)
    : frame_(map.frame), rows_(frame_.width, frame_.height), columns_(frame_.height, frame_.width) {
  for (int y = 0; y < frame_.height; ++y) {
    const std::int8_t* row = map.cells.data() + frame_.index({0, y});
    const std::int8_t* end = row + frame_.width;
    for (const auto* cell = row; (cell = std::find(cell, end, grid::kOccupied)) != end; ++cell) {
      rows_.set(static_cast<int>(cell - row), y);
      columns_.set(y, static_cast<int>(cell - row));
    }
  }
}

std::optional<Face> WallFaces::nearest(Vec2 point, Vec2 direction) const {
  const Vec2 at = frame_.to_cells(point);
  const bool near_map = at.x > -kReachCells && at.x < frame_.width + kReachCells && at.y > -kReachCells &&
                        at.y < frame_.height + kReachCells;
  if (!near_map) return std::nullopt;
  const int column = static_cast<int>(at.x + kPaddingCells) - kPaddingCells;
  const int row = static_cast<int>(at.y + kPaddingCells) - kPaddingCells;
  const bool right = direction.x > 0;
  const bool up = direction.y > 0;
  const auto in_row = rows_.entry_near(at.x, row, right);
  const auto in_column = columns_.entry_near(at.y, column, up);
  if (!in_row && !in_column) return std::nullopt;

  const double row_gap = in_row ? std::abs(*in_row - at.x) : 2 * kPaddingCells;
  const double column_gap = in_column ? std::abs(*in_column - at.y) : 2 * kPaddingCells;
  const auto fitted = [&](bool by_row) {
    if (by_row) return rows_.face_through(*in_row, row, right);
    const auto face = columns_.face_through(*in_column, column, up);
    return face ? std::optional(Face{swapped(face->point), swapped(face->normal)}) : face;
  };
  const bool by_row = row_gap < column_gap;
  std::optional<Face> face = fitted(by_row);
  // A face that stands alone is a step in a slanting wall, which runs the other way, or else a thin post.
  if (!face && in_row && in_column && std::abs(row_gap - column_gap) < 2) face = fitted(!by_row);
  if (!face) {
    if (std::min(row_gap, column_gap) > 1) return std::nullopt;
    face = by_row ? Face{{1.0 * *in_row, at.y}, {right ? -1.0 : 1.0, 0}}
                  : Face{{at.x, 1.0 * *in_column}, {0, up ? -1.0 : 1.0}};
  }
  if (dot(face->normal, direction) >= 0) return std::nullopt;
  return Face{frame_.origin + face->point * frame_.resolution_m, face->normal};
}

}  // namespace wend::localization
