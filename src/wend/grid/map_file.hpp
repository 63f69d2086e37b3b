#pragma once

#include <filesystem>

#include "wend/base/diagnostic.hpp"
#include "wend/grid/grid.hpp"

namespace wend::grid {

/// Reads a map server's YAML file and its image. Likely mistakes are added to `warnings`.
[[nodiscard]] Result<OccupancyMap> load_map(const std::filesystem::path& yaml, Diagnostics* warnings = nullptr);

/// Writes `yaml` and a PGM image beside it, which load as the same cells here and in Nav2. A map with values between
/// free and occupied, such as a speed mask, is written in raw mode.
[[nodiscard]] Result<void> save_map(const OccupancyMap& map, const std::filesystem::path& yaml);

}  // namespace wend::grid
