#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

#include "wend/base/diagnostic.hpp"
#include "wend/geometry/scan.hpp"

namespace wend::recordings {

struct RecordedScan {
  LaserScan scan;
  Pose robot_in_odom;         // At the time of the scan.
  std::int64_t stamp_ns = 0;  // The recording's own stamp, which a double would round.
};

/// The scans of a log or a bag, one at a time and in the order of the file.
class Recording {
 public:
  virtual ~Recording() = default;

  /// Fills in `recorded`, or gives false at the end. A recording with no scans at all is refused. One that was cut
  /// short ends at the cut, with a warning.
  [[nodiscard]] virtual Result<bool> next(RecordedScan& recorded) = 0;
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

/// Tells the format from what the file holds, not from its name.
[[nodiscard]] Result<std::unique_ptr<Recording>> open_recording(const std::filesystem::path& path);

}  // namespace wend::recordings
