#include "wend/recordings/bag/messages.hpp"

#include <limits>

#include "wend/recordings/bag/cdr_cursor.hpp"

namespace wend::recordings {

std::optional<ScanMessage> decode_scan(std::string_view bytes) {
  CdrCursor fields(bytes);
  ScanMessage message{fields.stamp_ns(), fields.frame()};
  LaserScan& scan = message.scan;
  scan.time_s = static_cast<double>(message.stamp_ns) * 1e-9;
  scan.first_angle = fields.number<float>();
  fields.number<float>();  // angle_max
  scan.angle_step = fields.number<float>();
  fields.number<float>();  // time_increment
  fields.number<float>();  // scan_time
  scan.min_range_m = fields.number<float>();
  scan.max_range_m = fields.number<float>();
  const auto beams = fields.number<std::uint32_t>();
  const bool sensible = std::abs(scan.first_angle) < 100 && std::abs(scan.angle_step) < 100 &&
                        std::isfinite(scan.min_range_m) && scan.max_range_m > scan.min_range_m;
  if (!sensible || beams > std::min(kMaxBagBeams, bytes.size())) return std::nullopt;
  scan.ranges.resize(beams);
  for (float& range_m : scan.ranges) {
    range_m = fields.number<float>();
    if (range_m <= 0) range_m = std::numeric_limits<float>::quiet_NaN();  // Many drivers mark a bad beam with zero.
  }
  return fields.good() ? std::optional(std::move(message)) : std::nullopt;
}

std::optional<TransformMessage> decode_odometry(std::string_view bytes) { return CdrCursor(bytes).transform(); }

std::optional<std::vector<TransformMessage>> decode_transforms(std::string_view bytes) {
  CdrCursor fields(bytes);
  std::vector<TransformMessage> transforms;
  for (auto count = fields.number<std::uint32_t>(); count > 0 && fields.good(); --count) {
    if (const auto transform = fields.transform()) transforms.push_back(*transform);
  }
  return fields.good() ? std::optional(std::move(transforms)) : std::nullopt;
}

}  // namespace wend::recordings
