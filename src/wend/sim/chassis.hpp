#pragma once

#include "wend/geometry/robot.hpp"

namespace wend::sim {

/// How a body is moving.
struct Chassis {
  Twist velocity;
  double steering_rad = 0;
};

/// The chassis after trying to obey `command` for `duration_s`, within the robot's limits whatever it is told.
[[nodiscard]] Chassis respond(const Robot& robot, const Chassis& chassis, const Twist& command, double duration_s);

}  // namespace wend::sim
