#include "wend/sim/chassis.hpp"

#include <algorithm>

namespace wend::sim {
namespace {

double move_towards(double value, double target, double most) { return std::clamp(target, value - most, value + most); }

}  // namespace

Chassis respond(const Robot& robot, const Chassis& chassis, const Twist& command, double duration_s) {
  const Twist target = feasible_command(robot, command);
  const Vec2 now{chassis.velocity.vx, chassis.velocity.vy};
  const Vec2 change = Vec2{target.vx, target.vy} - now;
  const double most_mps = robot.max_accel_mps2 * duration_s;
  const Vec2 next = norm(change) > most_mps ? now + change * (most_mps / norm(change)) : Vec2{target.vx, target.vy};

  if (!robot.is_car()) {
    return {{next.x, next.y, move_towards(chassis.velocity.w, target.w, robot.max_turn_accel_radps2 * duration_s)}};
  }
  const double steering_rad = move_towards(chassis.steering_rad, steering_angle(robot, target, chassis.steering_rad),
                                           robot.max_steering_rate_radps * duration_s);
  return {{next.x, 0, next.x * std::tan(steering_rad) / robot.wheelbase_m}, steering_rad};
}

}  // namespace wend::sim
