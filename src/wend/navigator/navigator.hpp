#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "wend/base/failure.hpp"
#include "wend/geometry/scan.hpp"
#include "wend/navigator/setup.hpp"

namespace wend::navigator {

class Core;

enum class Status { kIdle, kTeleop, kNavigating, kSucceeded, kFailed };

struct Progress {
  Status status = Status::kIdle;
  std::optional<Failure> failure;  // Why the status is kFailed.
  std::optional<Failure> hold;     // Why the robot is kept still for now. It goes on by itself when the cause has gone.
  int recoveries = 0;
  double distance_left_m = 0;  // Along the path.
};

/// Time, odometry and the newest scan go in; a velocity command comes out. It reads no clock and starts no thread, so
/// a simulator, a log and a real robot can each drive it:
///
///     Navigator navigator = Navigator::create(setup).value();
///     navigator.set_pose(start);
///     navigator.navigate({goal});
///     while (navigator.progress().status == Status::kNavigating) {
///       wheels.send(navigator.step(now_s, odometry, new_scan_or_null));  // Every period_s().
///     }
class Navigator {
 public:
  /// Refuses a mistake in the parameters or the tree, and a plugin that the tree needs and Wend lacks. Likely mistakes
  /// are added to `warnings`.
  [[nodiscard]] static Result<Navigator> create(const Setup& setup, Diagnostics* warnings = nullptr);
  Navigator(Navigator&&) noexcept;
  Navigator& operator=(Navigator&&) noexcept;
  ~Navigator();

  /// The robot is about here, in the map's frame.
  void set_pose(const Pose& pose);
  /// The robot could be anywhere on the map.
  void forget_pose();

  /// Sets off for the last goal, passing the others in turn. It takes the place of whatever was under way.
  void navigate(std::vector<Goal> goals);
  /// Drives at this velocity, in place of any goal, and stops unless it is called again within half a second.
  void teleoperate(const Twist& velocity);
  void cancel();

  /// `scan` is null unless a new one has come. All times are of one clock.
  [[nodiscard]] Twist step(double time_s, const Odometry& odometry, const LaserScan* scan);
  /// How often the parameters ask for a step.
  [[nodiscard]] double period_s() const;

  [[nodiscard]] const Progress& progress() const;
  /// Where the robot believes that it is, in the map's frame.
  [[nodiscard]] Pose pose() const;

  /// For Wend's own drivers, which show the costmaps and the tree. Its header is not installed.
  [[nodiscard]] Core& core() { return *core_; }
  [[nodiscard]] const Core& core() const { return *core_; }

 private:
  explicit Navigator(std::unique_ptr<Core> core);

  std::unique_ptr<Core> core_;
};

}  // namespace wend::navigator
