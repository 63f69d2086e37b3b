#pragma once

#include "wend/geometry/scan.hpp"
#include "wend/navigator/navigator.hpp"

namespace wend::sim {
class Simulator;
}

namespace wend::lab {

/// What a robot has sensed. All times are of one clock, the robot's.
struct Reading {
  double time_s = 0;
  Odometry odometry;
  const LaserScan* scan = nullptr;  // Null unless a new one has come. It lasts until the next reading.
};

/// A robot, real or simulated, as a control loop sees it. The loop may put a new navigator in the old one's place
/// between two calls, so keep no reference to it. Calls never overlap, but may come from different threads.
class RobotLink {
 public:
  virtual ~RobotLink() = default;

  /// Never waits. A link that takes goals or poses from elsewhere gives them to the navigator here.
  [[nodiscard]] virtual Reading sense(navigator::Navigator& navigator) = 0;
  /// Also called out of turn with a zero command: before the loop does something slow, and last of all.
  virtual void drive(const Twist& command, navigator::Navigator& navigator) = 0;
  /// The truth, obstacles, and a clock that the loop advances. Null for a real robot.
  [[nodiscard]] virtual sim::Simulator* simulator() { return nullptr; }
};

/// One control cycle.
inline Reading run_cycle(RobotLink& robot, navigator::Navigator& navigator) {
  const Reading reading = robot.sense(navigator);
  robot.drive(navigator.step(reading.time_s, reading.odometry, reading.scan), navigator);
  return reading;
}

}  // namespace wend::lab
