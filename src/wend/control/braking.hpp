#pragma once

#include <algorithm>
#include <cmath>

#include "wend/geometry/robot.hpp"

namespace wend::control {

/// How a motion comes to rest. The units are metres for travel and radians for a turn.
struct Brakes {
  double decel = 1.0;
  double delay_s = 0.125;  // The speed holds for this long after the decision to brake.

  [[nodiscard]] double stopping_distance(double speed) const {
    return std::abs(speed) * delay_s + speed * speed / (2 * decel);
  }
  /// The highest speed from which it slows to `end_speed` within `distance`.
  [[nodiscard]] double speed_within(double distance, double end_speed = 0) const {
    const double lag = decel * delay_s;
    return std::max(end_speed,
                    std::sqrt(lag * lag + end_speed * end_speed + 2 * decel * std::max(distance, 0.0)) - lag);
  }
};

/// The same arc, at a share of the speed.
[[nodiscard]] inline Twist scaled(const Twist& twist, double share) {
  return {twist.vx * share, twist.vy * share, twist.w * share};
}

/// The same arc, no faster than the limit.
[[nodiscard]] inline Twist slowed_to(const Twist& twist, double limit_mps) {
  return speed(twist) <= limit_mps ? twist : scaled(twist, limit_mps / speed(twist));
}

inline constexpr double kCommandLatency = 0.075;  // s from a command to the wheels, besides the control period
inline constexpr double kBrakingShare = 0.8;      // of the drive's deceleration; the rest corrects errors

[[nodiscard]] inline Brakes travel_brakes(const Robot& robot, double period_s) {
  return {kBrakingShare * robot.max_accel_mps2, period_s + kCommandLatency};
}
[[nodiscard]] inline Brakes turn_brakes(const Robot& robot, double period_s) {
  return {kBrakingShare * robot.max_turn_accel_radps2, period_s + kCommandLatency};
}

}  // namespace wend::control
