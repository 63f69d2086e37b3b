#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "wend/geometry/scan.hpp"
#include "wend/recordings/bag/frames.hpp"

// The ROS 2 messages that a recording is made of, decoded from CDR in either byte order. Each decoder gives none for
// bytes that are malformed. Frame names point into the bytes, and have no leading slash.
namespace wend::recordings {

inline constexpr std::string_view kScanType = "sensor_msgs/msg/LaserScan";
inline constexpr std::string_view kOdometryType = "nav_msgs/msg/Odometry";
inline constexpr std::string_view kTransformsType = "tf2_msgs/msg/TFMessage";
inline constexpr std::size_t kMaxBagBeams = 100'000;

struct ScanMessage {
  std::int64_t stamp_ns = 0;
  std::string_view frame;
  LaserScan scan;  // In that frame: see mount_scan().
};

struct TransformMessage {
  std::int64_t stamp_ns = 0;
  std::string_view parent;
  std::string_view child;
  Placement child_in_parent;
};

[[nodiscard]] std::optional<ScanMessage> decode_scan(std::string_view bytes);
/// Its pose alone.
[[nodiscard]] std::optional<TransformMessage> decode_odometry(std::string_view bytes);
/// A transform that is not finite is left out.
[[nodiscard]] std::optional<std::vector<TransformMessage>> decode_transforms(std::string_view bytes);

}  // namespace wend::recordings
