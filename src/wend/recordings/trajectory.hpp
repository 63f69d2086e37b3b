#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string_view>

#include "wend/base/diagnostic.hpp"
#include "wend/geometry/pose.hpp"

namespace wend::recordings {

struct StampedPose {
  std::int64_t stamp_ns = 0;
  Pose pose;
};

/// Seconds written in decimal, as exact nanoseconds.
[[nodiscard]] std::optional<std::int64_t> parse_stamp(std::string_view seconds);

/// A line "t x y z qx qy qz qw" for each pose: the TUM format, which evo and other tools read.
[[nodiscard]] Result<void> save_trajectory(std::span<const StampedPose> poses, const std::filesystem::path& path);

}  // namespace wend::recordings
