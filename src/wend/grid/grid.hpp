#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "wend/geometry/pose.hpp"

namespace wend::grid {

struct Cell {
  int x = 0;
  int y = 0;

  friend constexpr bool operator==(Cell, Cell) = default;
};

/// Where a grid lies in the world. Cell (0, 0) is the lower left one, and rows follow each other in memory.
struct Frame {
  int width = 0;
  int height = 0;
  double resolution_m = 0.05;
  Vec2 origin;  // The lower left corner of cell (0, 0).

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(width) * height; }
  [[nodiscard]] bool contains(Cell cell) const {
    return cell.x >= 0 && cell.x < width && cell.y >= 0 && cell.y < height;
  }
  [[nodiscard]] std::size_t index(Cell cell) const { return static_cast<std::size_t>(cell.y) * width + cell.x; }
  /// A point in cell units, in which cell (0, 0) spans [0, 1) each way.
  [[nodiscard]] Vec2 to_cells(Vec2 point) const {
    return {(point.x - origin.x) / resolution_m, (point.y - origin.y) / resolution_m};
  }
  /// None for a point outside, however far, or not finite.
  [[nodiscard]] std::optional<Cell> cell_at(Vec2 point) const {
    const Vec2 at = to_cells(point);
    const bool inside = at.x >= 0 && at.x < width && at.y >= 0 && at.y < height;
    if (!inside) return std::nullopt;
    return Cell{static_cast<int>(at.x), static_cast<int>(at.y)};
  }
  [[nodiscard]] Vec2 centre_of(Cell cell) const { return origin + Vec2{cell.x + 0.5, cell.y + 0.5} * resolution_m; }

  friend bool operator==(const Frame&, const Frame&) = default;
};

template <class T>
struct Grid {
  Frame frame;
  std::vector<T> cells;

  Grid() = default;
  Grid(const Frame& extent, T fill) : frame(extent), cells(extent.size(), fill) {}

  [[nodiscard]] T& operator[](Cell cell) { return cells[frame.index(cell)]; }
  [[nodiscard]] const T& operator[](Cell cell) const { return cells[frame.index(cell)]; }
  [[nodiscard]] T at(Vec2 point, T outside) const {
    const auto cell = frame.cell_at(point);
    return cell ? (*this)[*cell] : outside;
  }
};

/// As in ROS: the chance in per cent that a cell is occupied, or kUnknown.
using OccupancyMap = Grid<std::int8_t>;
inline constexpr std::int8_t kFree = 0;
inline constexpr std::int8_t kOccupied = 100;
inline constexpr std::int8_t kUnknown = -1;

}  // namespace wend::grid
