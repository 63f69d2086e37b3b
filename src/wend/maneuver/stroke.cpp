#include "wend/maneuver/stroke.hpp"

#include <algorithm>

namespace wend::maneuver {
namespace {

constexpr double kCrawl = 0.001;  // m/s; a velocity command can name a steering angle only while it has some speed
constexpr double kCloseEnough = 0.001;

}  // namespace

Pace Pace::within(const Robot& robot, const Twist& unit) const {
  const bool travels = unit.vx != 0;
  const double most_accel = travels ? robot.max_accel_mps2 : robot.max_turn_accel_radps2;
  const double top = std::min(top_speed, travels ? robot.max_speed_mps : robot.max_turn_rate_radps);
  return {top, std::min(least_speed, top), std::min(accel, most_accel), std::min(decel, most_accel)};
}

bool is_at_rest(const Twist& velocity) { return speed(velocity) < 0.01 && std::abs(velocity.w) < 0.03; }

Stroke::Stroke(const Arc& arc, const Pace& pace, double steering_time_s)
    : arc_(arc), pace_(pace), steering_time_s_(steering_time_s) {}

std::optional<Twist> Stroke::step(const Situation& situation) {
  if (!last_pose_ && !is_at_rest(situation.velocity)) return Twist{};
  const Pose moved = between(last_pose_.value_or(situation.pose), situation.pose);
  travelled_ += along(moved.x, moved.yaw);
  last_pose_ = situation.pose;

  if (ending_ && speed_ == 0 && is_at_rest(situation.velocity)) return std::nullopt;
  speed_ = next_speed(situation);
  return Twist{.vx = arc_.unit.vx * speed_, .w = arc_.unit.w * speed_};
}

double Stroke::next_speed(const Situation& situation) {
  const double period_s = situation.period_s;
  const double moving = along(situation.velocity.vx, situation.velocity.w);
  const double ahead = arc_.length - travelled_ - std::max(moving, speed_) * kCommandDelay;
  const double slowest = std::min(pace_.least_speed, speed_);
  ending_ = ending_ || ahead <= kCloseEnough + slowest * (period_s + slowest / pace_.decel) / 2;
  if (ending_) return 0;
  if (steering_time_s_ > 0) {
    steering_time_s_ -= period_s;
    return kCrawl;
  }
  // The speed that can be held for one period and still be braked away by the end.
  const double lost = pace_.decel * period_s;
  const double stoppable = std::sqrt(lost * lost + 2 * pace_.decel * ahead) - lost;
  return std::clamp(std::min(stoppable, speed_ + pace_.accel * period_s), pace_.least_speed, pace_.top_speed);
}

double Stroke::stopping_length(const Situation& situation) const {
  const double moving = std::max(speed_, along(situation.velocity.vx, situation.velocity.w));
  return moving * (situation.period_s + kCommandDelay + moving / (2 * pace_.decel));
}

double Stroke::along(double forward, double turn) const {
  return arc_.unit.vx != 0 ? forward * arc_.unit.vx : turn * arc_.unit.w;
}

}  // namespace wend::maneuver
