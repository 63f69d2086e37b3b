#include "wend/control/spot_turn.hpp"

#include "wend/control/obstacles.hpp"

namespace wend::control {

SpotTurn::SpotTurn(const Context& context, const Limits& limits)
    : limits_{std::min(limits.rate_radps, context.robot.max_turn_rate_radps),
              std::min(limits.accel_radps2, context.robot.max_turn_accel_radps2), limits.check_obstacles},
      period_s_(context.period_s),
      brakes_{kBrakingShare * limits_.accel_radps2, period_s_ + kCommandLatency} {}

Outcome<Twist> SpotTurn::by(double angle_rad, const Input& input) {
  const auto other_way = [](double angle) { return angle - std::copysign(2 * kPi, angle); };
  // Its own last command, since a smoother's dead band would swallow the first steps of the ramp.
  const bool under_way = input.time_s - last_time_s_ < 1.5 * period_s_;
  const double rate_radps = under_way ? last_rate_radps_ : input.last_command.w;
  // Near a half turn, noise must not change its mind.
  if (std::abs(angle_rad) > kPi - 0.2 && angle_rad * rate_radps < 0) angle_rad = other_way(angle_rad);

  if (limits_.check_obstacles && !input.costmap.footprint.is_circle()) {
    const Obstacles obstacles(input, 0);
    const auto blocked = [&](double angle) {
      // The last of a turn is not needed: the goal has a tolerance, and a path is joined on an arc.
      const double needed_rad = std::max(std::abs(angle) - input.tolerance.heading_rad / 2, std::abs(angle) * 0.9);
      return obstacles.along_arc({.w = std::copysign(1.0, angle)}, needed_rad).blocked();
    };
    if (blocked(angle_rad)) {
      angle_rad = other_way(angle_rad);
      if (blocked(angle_rad)) return fail(FailureCode::kCollisionAhead, "there is no room to turn on the spot");
    }
  }

  const double wanted =
      std::copysign(std::min(limits_.rate_radps, brakes_.speed_within(std::abs(angle_rad))), angle_rad);
  const double change = limits_.accel_radps2 * period_s_;
  last_rate_radps_ = std::clamp(wanted, rate_radps - change, rate_radps + change);
  last_time_s_ = input.time_s;
  return Twist{.w = last_rate_radps_};
}

}  // namespace wend::control
