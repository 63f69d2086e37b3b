#include "wend/recordings/recording.hpp"

#include "wend/recordings/bag/bag.hpp"
#include "wend/recordings/bag/scans.hpp"
#include "wend/recordings/carmen.hpp"

namespace wend::recordings {

Result<std::unique_ptr<Recording>> open_recording(const std::filesystem::path& path) {
  if (is_bag(path)) return read_bag_scans(path);
  return open_bytes(path).map([&](std::unique_ptr<ByteStream> bytes) { return read_carmen(std::move(bytes), path); });
}

}  // namespace wend::recordings
