#pragma once

#include "wend/grid/grid.hpp"

namespace wend::grid {

/// Metres from each cell's centre to the centre of the nearest occupied cell.
using DistanceField = Grid<float>;

/// Exact up to `limit_m`, which is the value of every cell farther away.
[[nodiscard]] DistanceField distance_field(const OccupancyMap& map, double limit_m);

}  // namespace wend::grid
