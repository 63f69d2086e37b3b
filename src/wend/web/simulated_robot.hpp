#pragma once

#include "wend/lab/robot_link.hpp"
#include "wend/sim/simulator.hpp"

namespace wend::web {

class SimulatedRobot final : public lab::RobotLink {
 public:
  explicit SimulatedRobot(sim::Simulator simulator) : simulator_(std::move(simulator)) {}

  lab::Reading sense(navigator::Navigator& /*navigator*/) override {
    return {simulator_.time_s(), simulator_.odometry(), simulator_.take_scan()};
  }
  void drive(const Twist& command, navigator::Navigator& /*navigator*/) override { simulator_.command(command); }
  sim::Simulator* simulator() override { return &simulator_; }

 private:
  sim::Simulator simulator_;
};

}  // namespace wend::web
