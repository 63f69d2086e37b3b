#pragma once

#include <cstdint>
#include <vector>

#include "wend/costmap/costmap.hpp"
#include "wend/grid/box.hpp"

namespace wend::costmap {

/// Twice its square fits in 16 bits.
inline constexpr int kMaxInflationCells = 180;

struct InflationRules {
  std::vector<Inflation> curves;  // One for each inflation layer; the highest cost wins.
  bool over_unknown = false;
  bool around_unknown = false;
  double inscribed_radius_m = -1;  // If negative, the footprint's.
};

/// Works out costs and clearances from bare obstacles, a box at a time, by an exact distance transform.
class Inflater {
 public:
  Inflater(const InflationRules& rules, const Footprint& footprint, double resolution_m);

  /// How many cells away a lethal cell still has an effect.
  [[nodiscard]] int reach() const { return reach_; }
  [[nodiscard]] double clearance_limit_m() const { return reach_ * resolution_m_; }

  /// Rewrites `box` of the costmap. `bare` has the same frame.
  void inflate(const grid::Grid<Cost>& bare, const grid::Box& box, Costmap& costmap);

 private:
  struct Effect {
    float clearance_m = 0;
    Cost cost = kFree;
  };

  void inflate_band(const grid::Grid<Cost>& bare, const grid::Box& band, Costmap& costmap);
  void measure_columns(const grid::Grid<Cost>& bare, const grid::Box& band, Cost highest_source);
  void measure_row(int row, int width);
  void write_row(const Cost* bare, int width, Cost* costs, float* clearance) const;

  double resolution_m_;
  int reach_;
  Cost least_over_unknown_;
  bool around_unknown_;
  std::vector<Effect> effects_;  // By squared distance in cells.

  int stride_ = 0;
  std::vector<std::uint8_t> columns_;  // Cells to the nearest source above or below, for a band and its margins.
  std::vector<std::uint8_t> sweep_;
  std::vector<float> unused_clearance_;
  std::vector<std::int16_t> row_squares_;
  std::vector<std::uint16_t> squares_;  // Squared distances in the plane, for one row.
};

}  // namespace wend::costmap
