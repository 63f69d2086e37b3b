#pragma once

#include <span>

#include "wend/control/braking.hpp"
#include "wend/control/controller.hpp"

namespace wend::control {

/// The check of every command against movers, as Obstacles is against what stands still: slow enough to be at rest
/// before any mover could touch the robot, even one that swerves or turns round now. A mover is no reason to fail or to
/// plan again, since it will soon be gone, so the command keeps its arc and only loses speed.
class Wariness {
 public:
  /// `in` is the root of the parameters.
  Wariness(const params::Section& in, const Context& context);

  [[nodiscard]] Twist allowed(const Twist& command, const Pose& pose, std::span<const Mover> movers) const;
  /// `closing_mps` is how fast the mover comes at the robot, and `ahead` the cosine of the angle between the way of
  /// travel and the way to the mover.
  [[nodiscard]] double speed_for(double gap_m, double closing_mps, double ahead) const;

 private:
  Footprint body_;
  Brakes brakes_;
  double scan_period_s_;
  double swerve_mps_;
};

}  // namespace wend::control
