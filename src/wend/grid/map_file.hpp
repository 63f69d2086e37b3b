#pragma once

#include <filesystem>
#include <string>

#include "wend/base/diagnostic.hpp"
#include "wend/grid/grid.hpp"

namespace wend::grid {

/// Reads a map server's YAML file and its image. Likely mistakes are added to `warnings`.
[[nodiscard]] Result<OccupancyMap> load_map(const std::filesystem::path& yaml, Diagnostics* warnings = nullptr);

/// Writes `yaml` and a PGM image beside it, which load as the same cells here and in Nav2. A map with values between
/// free and occupied, such as a speed mask, is written in raw mode.
[[nodiscard]] Result<void> save_map(const OccupancyMap& map, const std::filesystem::path& yaml);

/// The map as people see it: free is white, occupied black and unknown grey.
[[nodiscard]] Grid<std::uint8_t> grey_levels(const OccupancyMap& map);
/// The bytes of a greyscale PNG file, with the grid's last row on top.
[[nodiscard]] std::string encode_png(const Grid<std::uint8_t>& greys);

}  // namespace wend::grid
