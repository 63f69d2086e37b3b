#pragma once

#include "wend/maneuver/guarded_move.hpp"

namespace wend::maneuver {

/// The sign of the distance alone gives the direction; the other signs are ignored.
struct DriveStraightOptions {
  double distance_m = 0.15;
  double speed_mps = 0.025;
  double min_speed_mps = 0.1;  // Never more than `speed_mps` is used.
  double accel_mps2 = 2.5;
  double decel_mps2 = 2.5;
  Guard guard;
};

/// Drives along the robot's heading, forwards or backwards.
class DriveStraight : public GuardedMove {
 public:
  DriveStraight(const Robot& robot, const DriveStraightOptions& options)
      : GuardedMove(options.distance_m < 0 ? "backing up" : "driving ahead", robot, Arc::drive(options.distance_m),
                    {std::abs(options.speed_mps), std::abs(options.min_speed_mps), std::abs(options.accel_mps2),
                     std::abs(options.decel_mps2)},
                    options.guard) {}
};

}  // namespace wend::maneuver
