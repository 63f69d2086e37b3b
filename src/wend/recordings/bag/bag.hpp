#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "wend/base/diagnostic.hpp"

namespace wend::recordings {

/// The limit for one message, or one chunk of them, once unpacked.
inline constexpr std::size_t kMaxRecordBytes = std::size_t{256} << 20;
inline constexpr std::size_t kMaxTopics = 10'000;

/// A message as it was on the wire. Its views last until the next one is read.
struct BagMessage {
  std::string_view topic;
  std::string_view type;  // "sensor_msgs/msg/LaserScan"
  std::int64_t received_ns = 0;
  std::string_view bytes;  // CDR, with its four bytes of header.
};

/// The messages of a ROS 2 bag, or of one of its files, in the order in which they were recorded.
class Bag {
 public:
  virtual ~Bag() = default;

  /// Fills in `message`, or gives false at the end. What is cut short or damaged is left out, with a warning.
  [[nodiscard]] virtual Result<bool> next(BagMessage& message) = 0;
  /// How much has been read, from 0 to 1.
  [[nodiscard]] virtual double progress() const = 0;
  [[nodiscard]] const Diagnostics& warnings() const { return warnings_; }

 protected:
  void warn(Location where, std::string message, std::string hint = {}) {
    warnings_.push_back({Severity::kWarning, std::move(where), std::move(message), std::move(hint)});
  }

 private:
  Diagnostics warnings_;
};

/// True for a folder, a bag's metadata.yaml, and a file that begins as MCAP, SQLite, zstd or a ROS 1 bag does.
[[nodiscard]] bool is_bag(const std::filesystem::path& path);

/// Opens a bag's folder or one of its files. If `types` are given, messages of other types are passed over.
[[nodiscard]] Result<std::unique_ptr<Bag>> open_bag(const std::filesystem::path& path,
                                                    std::vector<std::string> types = {});

}  // namespace wend::recordings
