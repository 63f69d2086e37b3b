#include <algorithm>
#include <cstdint>

#include "wend/recordings/carmen.hpp"

namespace {

class MemoryStream final : public wend::recordings::ByteStream {
 public:
  explicit MemoryStream(std::span<const std::uint8_t> bytes) : rest_(bytes) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = std::min(buffer.size(), rest_.size());
    std::copy_n(rest_.begin(), count, buffer.begin());
    rest_ = rest_.subspan(count);
    return count;
  }
  [[nodiscard]] double progress() const override { return 0; }
  [[nodiscard]] std::string_view fault() const override { return {}; }

 private:
  std::span<const std::uint8_t> rest_;
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto log = wend::recordings::read_carmen(std::make_unique<MemoryStream>(std::span(data, size)), "fuzz");
  wend::recordings::RecordedScan recorded;
  while (log->next(recorded).value_or(false)) {
    if (!is_finite(recorded.robot_in_odom) || !is_finite(recorded.scan.mount)) __builtin_trap();
  }
  return 0;
}
