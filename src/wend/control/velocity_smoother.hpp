#pragma once

#include "wend/geometry/robot.hpp"
#include "wend/params/section.hpp"

namespace wend::control {

/// Nav2's velocity smoother: bounds the speeds and accelerations of whatever drives the wheels.
class VelocitySmoother {
 public:
  /// `in` is "velocity_smoother". The robot's own limits hold as well.
  VelocitySmoother(const params::Section& in, const Robot& robot);

  /// The command that follows `previous` after `elapsed_s`, on the way to `wanted`.
  [[nodiscard]] Twist smooth(const Twist& wanted, const Twist& previous, const Twist& measured, double elapsed_s) const;
};

}  // namespace wend::control
