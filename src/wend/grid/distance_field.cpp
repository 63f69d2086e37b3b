#include "wend/grid/distance_field.hpp"

#include <algorithm>

namespace wend::grid {
namespace {

/// Cells to the nearest occupied one in the same column, or `far` if that is less.
void column_distances(const OccupancyMap& map, float far, DistanceField& field) {
  const std::size_t width = map.frame.width;
  const std::size_t size = map.cells.size();
  const std::int8_t* const cells = map.cells.data();
  float* const out = field.cells.data();
  for (std::size_t i = 0; i < size; ++i) out[i] = cells[i] == kOccupied ? 0 : far;
  const auto relax = [&](std::size_t row, std::size_t from) {
    for (std::size_t x = 0; x < width; ++x) out[row + x] = std::min(out[row + x], out[from + x] + 1);
  };
  for (std::size_t row = width; row < size; row += width) relax(row, row - width);
  for (std::size_t row = size - width; row > 0; row -= width) relax(row - width, row);
}

/// The lower envelope of one parabola a column (Felzenszwalb and Huttenlocher, 2012), which turns a row of column
/// distances into squared distances in the plane.
class Envelope {
 public:
  explicit Envelope(int width) : width_(width), parabolas_(width) {}

  void square_distances(float* row, float far) {
    int count = 0;
    for (int x = 0; x < width_; ++x) {
      if (row[x] >= far) continue;
      const auto rise = static_cast<std::int64_t>(row[x]);
      const Parabola next{x, rise * rise + std::int64_t{x} * x};
      while (count >= 2 && is_hidden(parabolas_[count - 2], parabolas_[count - 1], next)) --count;
      parabolas_[count++] = next;
    }
    if (count == 0) std::fill_n(row, width_, far * far);
    for (int x = 0, lowest = 0; x < width_ && count > 0; ++x) {
      while (lowest + 1 < count && parabolas_[lowest + 1].at(x) <= parabolas_[lowest].at(x)) ++lowest;
      row[x] = static_cast<float>(parabolas_[lowest].at(x) + std::int64_t{x} * x);
    }
  }

 private:
  /// Without the term in x squared, which all share, a parabola is a line.
  struct Parabola {
    std::int64_t column = 0;
    std::int64_t at_zero = 0;

    [[nodiscard]] std::int64_t at(int x) const { return at_zero - 2 * column * x; }
  };

  static bool is_hidden(const Parabola& left, const Parabola& middle, const Parabola& right) {
    return (middle.at_zero - left.at_zero) * (right.column - middle.column) >=
           (right.at_zero - middle.at_zero) * (middle.column - left.column);
  }

  int width_;
  std::vector<Parabola> parabolas_;
};

}  // namespace

DistanceField distance_field(const OccupancyMap& map, double limit_m) {
  const Frame& frame = map.frame;
  DistanceField field(frame, 0);
  if (field.cells.empty()) return field;
  const auto far = static_cast<float>(std::min(std::ceil(limit_m / frame.resolution_m) + 1, 1e15));
  const auto resolution_m = static_cast<float>(frame.resolution_m);
  const auto cap_m = static_cast<float>(limit_m);

  column_distances(map, far, field);
  Envelope envelope(frame.width);
  for (int y = 0; y < frame.height; ++y) {
    float* const row = &field[{0, y}];
    envelope.square_distances(row, far);
    for (int x = 0; x < frame.width; ++x) row[x] = std::min(std::sqrt(row[x]) * resolution_m, cap_m);
  }
  return field;
}

}  // namespace wend::grid
