#include "wend/maneuver/guarded_move.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace wend::maneuver {
namespace {

constexpr double kGuardMargin = 0.03;        // m
constexpr double kLeastGuardMargin = 0.005;  // m
constexpr double kRangeNoise = 0.015;        // m by which a wall alongside may seem to come nearer

}  // namespace

GuardedMove::GuardedMove(std::string name, const Robot& robot, const Arc& arc, const Pace& pace, const Guard& guard)
    : name_(std::move(name)),
      body_(robot.footprint),
      stroke_(arc, pace.within(robot, arc.unit),
              robot.is_car() ? robot.max_steering_rad / robot.max_steering_rate_radps : 0),
      guard_(guard) {}

Outcome<std::optional<Twist>> GuardedMove::step(const Situation& situation) {
  if (const Pace& pace = stroke_.pace(); !(pace.top_speed > 0 && pace.accel > 0 && pace.decel > 0)) {
    return fail(FailureCode::kInvalidInput, name_ + " needs a speed and an acceleration above zero");
  }
  if (!began_s_) began_s_ = situation.time_s;
  const std::optional<Twist> command = stroke_.step(situation);
  if (!command) return command;

  if (guard_.time_allowance_s > 0 && situation.time_s - *began_s_ > guard_.time_allowance_s) {
    return fail(FailureCode::kTimeout, fmt::format("{} had {} to go when its {:g} s were over", name_,
                                                   amount(stroke_.remainder().length), guard_.time_allowance_s));
  }
  if (!guard_.check_collisions || *command == Twist{}) return command;
  return check_ahead(situation).map([&] { return command; });
}

Outcome<void> GuardedMove::check_ahead(const Situation& situation) {
  Arc ahead = stroke_.remainder();
  ahead.length = std::min(
      ahead.length, std::max(stroke_.pace().top_speed * guard_.look_ahead_s, 1.5 * stroke_.stopping_length(situation)));
  const double reach_m = body_.reach() + kGuardMargin + std::abs(ahead.unit.vx) * ahead.length;
  gather_obstacles(situation.obstacles, situation.pose.position(), reach_m, points_);
  // A robot that begins close to a wall may move along it.
  if (!margin_m_) {
    margin_m_ = std::clamp(body_.clearance(situation.pose, points_) - kRangeNoise, kLeastGuardMargin, kGuardMargin);
  }
  const double free = body_.free_length(situation.pose, ahead, points_, *margin_m_);
  if (free >= ahead.length) return {};
  return fail(FailureCode::kCollisionAhead, fmt::format("{} would hit an obstacle after {}", name_, amount(free)));
}

std::string GuardedMove::amount(double length) const {
  return stroke_.remainder().unit.vx != 0 ? fmt::format("{:.2f} m", length)
                                          : fmt::format("{:.0f} degrees", degrees(length));
}

}  // namespace wend::maneuver
