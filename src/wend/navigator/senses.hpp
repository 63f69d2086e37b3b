#pragma once

#include <array>
#include <optional>

#include "wend/base/failure.hpp"
#include "wend/geometry/scan.hpp"

namespace wend::navigator {

/// Keeps the clock, the odometry and the scans honest: says where the robot was when a scan was taken, and whether what
/// it senses is fresh enough to drive on.
class Senses {
 public:
  /// `period_s` is the time between steps.
  Senses(double period_s, double scan_timeout_s, double odometry_timeout_s)
      : period_s_(period_s), scan_timeout_s_(scan_timeout_s), odometry_timeout_s_(odometry_timeout_s) {}

  /// Returns the time since the last step; zero after a jump of the clock, when all that was sensed is forgotten.
  double advance(double time_s);
  /// False if it is of no use: not finite, or too old.
  bool accept(const Odometry& odometry);
  /// The odometry at the time of the scan. None if the scan is of no use.
  [[nodiscard]] std::optional<Pose> accept(const LaserScan& scan);

  /// Why the robot must not drive, if it must not.
  [[nodiscard]] std::optional<Failure> blindness() const;

 private:
  [[nodiscard]] const Odometry& earlier(std::size_t steps) const { return history_[(count_ - 1 - steps) % kHistory]; }
  [[nodiscard]] Pose odometry_at(double time_s) const;

  static constexpr std::size_t kHistory = 64;
  double period_s_;
  double scan_timeout_s_;
  double odometry_timeout_s_;
  std::optional<double> now_s_;
  std::optional<double> last_scan_s_;
  std::optional<double> jump_s_;  // Of the clock, until scans come again.
  std::array<Odometry, kHistory> history_{};
  std::size_t count_ = 0;
};

}  // namespace wend::navigator
