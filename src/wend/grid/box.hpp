#pragma once

#include <algorithm>

#include "wend/grid/grid.hpp"

namespace wend::grid {

/// The cells with x in [x0, x1) and y in [y0, y1).
struct Box {
  int x0 = 0;
  int y0 = 0;
  int x1 = 0;
  int y1 = 0;

  [[nodiscard]] static Box whole(const Frame& frame) { return {0, 0, frame.width, frame.height}; }
  [[nodiscard]] static Box of(Cell cell) { return {cell.x, cell.y, cell.x + 1, cell.y + 1}; }
  /// The cells of `frame` that a rectangle touches, however far it reaches. None if it is not a number.
  [[nodiscard]] static Box touching(const Frame& frame, Vec2 low, Vec2 high) {
    const Vec2 from = frame.to_cells(low);
    const Vec2 to = frame.to_cells(high);
    if (!(from.x < frame.width && from.y < frame.height && to.x >= 0 && to.y >= 0)) return {};
    return {static_cast<int>(std::max(from.x, 0.0)), static_cast<int>(std::max(from.y, 0.0)),
            static_cast<int>(std::min(to.x, frame.width - 1.0)) + 1,
            static_cast<int>(std::min(to.y, frame.height - 1.0)) + 1};
  }
  [[nodiscard]] static Box around(const Frame& frame, Vec2 centre, double reach_m) {
    return touching(frame, centre - Vec2{reach_m, reach_m}, centre + Vec2{reach_m, reach_m});
  }

  [[nodiscard]] int width() const { return x1 - x0; }
  [[nodiscard]] int height() const { return y1 - y0; }
  [[nodiscard]] bool empty() const { return x1 <= x0 || y1 <= y0; }
  [[nodiscard]] bool contains(Cell cell) const { return cell.x >= x0 && cell.x < x1 && cell.y >= y0 && cell.y < y1; }
  [[nodiscard]] Box grown(int cells) const { return {x0 - cells, y0 - cells, x1 + cells, y1 + cells}; }

  friend bool operator==(const Box&, const Box&) = default;
  /// The cells in both.
  friend Box operator&(const Box& a, const Box& b) {
    const Box both{std::max(a.x0, b.x0), std::max(a.y0, b.y0), std::min(a.x1, b.x1), std::min(a.y1, b.y1)};
    return both.empty() ? Box{} : both;
  }
  /// The smallest box that holds both.
  friend Box operator|(const Box& a, const Box& b) {
    if (a.empty() || b.empty()) return a.empty() ? b : a;
    return {std::min(a.x0, b.x0), std::min(a.y0, b.y0), std::max(a.x1, b.x1), std::max(a.y1, b.y1)};
  }
};

template <class Visitor>
void for_each_cell(const Box& box, Visitor&& visit) {
  for (int y = box.y0; y < box.y1; ++y) {
    for (int x = box.x0; x < box.x1; ++x) visit(Cell{x, y});
  }
}

}  // namespace wend::grid
