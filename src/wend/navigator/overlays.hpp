#pragma once

#include <filesystem>

#include "wend/geometry/robot.hpp"
#include "wend/params/settings.hpp"

namespace wend::navigator {

/// Merges a file and, if it is built in, its companion for this drive: fast.yaml, then fast.ackermann.yaml.
[[nodiscard]] Result<void> merge_overlay(params::Settings& settings, const std::filesystem::path& file, Drive drive);

/// Gives each costmap the robot's own body, unless the settings describe one.
[[nodiscard]] params::Settings with_footprint(params::Settings settings, const Footprint& body);

}  // namespace wend::navigator
