#pragma once

#include <string>

#include "wend/grid/grid.hpp"

namespace wend::grid {

/// The map as people see it: free is white, occupied black and unknown grey.
[[nodiscard]] Grid<std::uint8_t> grey_levels(const OccupancyMap& map);
/// The bytes of a greyscale PNG file, with the grid's last row on top.
[[nodiscard]] std::string encode_png(const Grid<std::uint8_t>& greys);

}  // namespace wend::grid
