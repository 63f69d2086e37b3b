#pragma once

#include <memory>
#include <span>

#include "wend/grid/grid.hpp"

// Masks lie in the map's frame. In a keep-out mask, 100 is forbidden and less is a cost.
namespace wend::costmap {

/// A mask's value v, unless it is 0 or unknown, limits the speed to base + multiplier * v.
struct SpeedZones {
  std::shared_ptr<const grid::OccupancyMap> mask;
  bool in_percent = true;  // Of the full speed; otherwise in m/s.
  double base = 0;
  double multiplier = 1;

  /// Never above `full_speed_mps`.
  [[nodiscard]] double limit_mps(Vec2 point, double full_speed_mps) const;
  /// The mask value that comes nearest to a limit.
  [[nodiscard]] std::int8_t value_for(double speed_mps, double full_speed_mps) const;
};

/// Sets the cells whose centres lie in `polygon`. Start from OccupancyMap(map.frame, grid::kFree), erase with
/// grid::kFree, and store with grid::save_map().
void paint_zone(grid::OccupancyMap& mask, std::span<const Vec2> polygon, std::int8_t value);

}  // namespace wend::costmap
