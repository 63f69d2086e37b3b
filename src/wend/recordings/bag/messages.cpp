#include "wend/recordings/bag/messages.hpp"

#include <limits>

#include "wend/recordings/bag/byte_cursor.hpp"

namespace wend::recordings {
namespace {

/// Plain CDR: after a header of four bytes, each number is aligned to its own size.
class CdrCursor {
 public:
  explicit CdrCursor(std::string_view bytes)
      : plain_(bytes.size() >= 4 && bytes[0] == 0 && (bytes[1] == 0 || bytes[1] == 1)),
        bytes_(plain_ ? bytes.substr(4) : "", plain_ && bytes[1] == 0 ? std::endian::big : std::endian::little),
        size_(bytes_.rest().size()) {}

  template <class T>
  T number() {
    bytes_.take((sizeof(T) - (size_ - bytes_.rest().size()) % sizeof(T)) % sizeof(T));
    return bytes_.number<T>();
  }
  std::int64_t stamp_ns() {
    const std::int64_t seconds = number<std::int32_t>();
    return seconds * 1'000'000'000 + number<std::uint32_t>();
  }
  std::string_view frame() {
    constexpr std::size_t kMaxFrameBytes = 256;
    std::string_view name = bytes_.take(number<std::uint32_t>());
    if (name.starts_with('/')) name.remove_prefix(1);
    return name.substr(0, std::min(name.find('\0'), kMaxFrameBytes));
  }
  /// An Odometry begins as a TransformStamped does.
  std::optional<TransformMessage> transform() {
    TransformMessage message{stamp_ns(), frame(), frame()};
    const Placement::Axis position{number<double>(), number<double>(), number<double>()};
    const std::array quaternion{number<double>(), number<double>(), number<double>(), number<double>()};
    const auto placement = Placement::from(position, quaternion);
    if (!placement || !good()) return std::nullopt;
    message.child_in_parent = *placement;
    return message;
  }
  [[nodiscard]] bool good() const { return plain_ && !bytes_.overran(); }

 private:
  bool plain_;
  ByteCursor bytes_;
  std::size_t size_;
};

}  // namespace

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
