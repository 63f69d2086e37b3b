#pragma once

#include "wend/control/controller.hpp"

namespace wend::control {

enum class Arrival { kUnderway, kInPosition, kArrived };

class GoalChecker {
 public:
  virtual ~GoalChecker() = default;

  /// Asked each cycle once the robot is on the last stretch of its path. `pose` and `goal` are in one frame.
  [[nodiscard]] virtual Arrival check(const Pose& pose, const Twist& velocity, const Goal& goal) = 0;
  [[nodiscard]] virtual Tolerance tolerance() const = 0;
  /// How much of the path's end is the last stretch.
  [[nodiscard]] virtual double last_stretch_m() const { return 1.0; }
  virtual void reset() {}
};

class ProgressChecker {
 public:
  virtual ~ProgressChecker() = default;

  /// Fails once the robot has stayed put for too long.
  [[nodiscard]] virtual Outcome<void> check(double time_s, const Pose& pose) = 0;
  virtual void reset() = 0;
};

using GoalCheckerRegistry = params::Registry<GoalChecker, Context>;
using ProgressCheckerRegistry = params::Registry<ProgressChecker, Context>;
[[nodiscard]] GoalCheckerRegistry standard_goal_checkers();
[[nodiscard]] ProgressCheckerRegistry standard_progress_checkers();

}  // namespace wend::control
