#pragma once

#include "wend/grid/grid.hpp"

namespace wend::grid {

/// Finds where rays meet a map, in which each occupied cell is a solid square and all else is empty.
class RayCaster {
 public:
  explicit RayCaster(const OccupancyMap& map);

  /// Metres along the unit `direction` to the first solid face, or infinity past `max_range_m`.
  [[nodiscard]] double cast(Vec2 origin, Vec2 direction, double max_range_m) const;

 private:
  Grid<std::uint8_t> free_run_;
};

}  // namespace wend::grid
