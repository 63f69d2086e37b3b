#include "wend/geometry/robot.hpp"

#include <algorithm>

namespace wend {

double steering_angle(const Robot& car, const Twist& command, double current_rad) {
  if (std::abs(command.vx) < 1e-6 || !is_finite(command)) return current_rad;
  return std::clamp(std::atan(car.wheelbase_m * command.w / command.vx), -car.max_steering_rad, car.max_steering_rad);
}

Twist feasible_command(const Robot& robot, Twist command) {
  if (!is_finite(command)) return {};
  if (robot.drive != Drive::kOmni) command.vy = 0;
  if (robot.is_car()) {
    const double tightest = std::abs(command.vx) / robot.min_turning_radius();
    command.w = std::clamp(command.w, -tightest, tightest);
  }
  const double excess =
      std::max({1.0, speed(command) / robot.max_speed_mps, std::abs(command.w) / robot.max_turn_rate_radps});
  return {command.vx / excess, command.vy / excess, command.w / excess};
}

}  // namespace wend
