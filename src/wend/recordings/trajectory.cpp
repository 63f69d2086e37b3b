#include "wend/recordings/trajectory.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <string>

#include "wend/base/files.hpp"
#include "wend/base/text.hpp"

namespace wend::recordings {
namespace {

constexpr std::int64_t kNanosecondsPerSecond = 1'000'000'000;

std::string stamp_text(std::int64_t stamp_ns) {
  const auto [seconds, fraction] = std::div(stamp_ns, kNanosecondsPerSecond);
  std::string text = fmt::format("{}{}.{:09}", stamp_ns < 0 ? "-" : "", std::abs(seconds), std::abs(fraction));
  if (text.ends_with("000")) text.resize(text.size() - 3);
  return text;
}

}  // namespace

std::optional<std::int64_t> parse_stamp(std::string_view seconds) {
  const auto rounded = parse_number(seconds);
  if (!rounded || std::abs(*rounded) > 9e9) return std::nullopt;
  if (seconds.find_first_not_of("0123456789.") != std::string_view::npos) return std::llround(*rounded * 1e9);
  const std::size_t point = std::min(seconds.find('.'), seconds.size());
  std::int64_t stamp_ns = 0;
  for (std::size_t i = 0; i <= point + 9; ++i) {
    if (i != point) stamp_ns = stamp_ns * 10 + (i < seconds.size() ? seconds[i] - '0' : 0);
  }
  return stamp_ns;
}

Result<void> save_trajectory(std::span<const StampedPose> poses, const std::filesystem::path& path) {
  std::string text;
  for (const auto& [stamp_ns, pose] : poses) {
    const Vec2 half_turn = unit_vector(pose.yaw / 2);
    text += fmt::format("{} {:.6f} {:.6f} 0 0 0 {:.9f} {:.9f}\n", stamp_text(stamp_ns), pose.x, pose.y, half_turn.y,
                        half_turn.x);
  }
  return write_file(path, text);
}

}  // namespace wend::recordings
