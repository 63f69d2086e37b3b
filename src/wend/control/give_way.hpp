#pragma once

#include <vector>

#include "wend/control/braking.hpp"
#include "wend/control/controller.hpp"
#include "wend/control/lanes.hpp"

namespace wend::control {

/// The check of every command against movers, as Obstacles is against what stands still. A mover is no reason to fail
/// or to plan again, since it will soon be gone: the command keeps its arc and only loses speed.
class GiveWay {
 public:
  /// `in` is the root of the parameters.
  GiveWay(const params::Section& in, const Context& context);

  /// Waits short of where a mover will cross the path, and is wary besides. `cruise_mps` is the controller's.
  [[nodiscard]] Twist on_path(const Twist& command, const Input& input, double cruise_mps, std::span<const Lane> lanes);
  /// Slow enough to be at rest before any mover could touch the robot, even one that swerves or turns round now.
  [[nodiscard]] Twist wary(const Twist& command, const Pose& pose, std::span<const Mover> movers) const;

 private:
  struct Course;

  /// `ahead` is the cosine of the angle between the way of travel and the way to the mover.
  [[nodiscard]] double wary_speed(const Mover& mover, Vec2 to_mover, double gap_m, double ahead) const;
  [[nodiscard]] double distance_to_wait(const Course& course, double speed_mps) const;
  [[nodiscard]] bool stays_clear(const Course& course, double speed_mps, double stop_m) const;

  /// The turn rate with which a waiting robot looks over its shoulder, down the lanes that it stands in.
  [[nodiscard]] double glance(const Input& input, std::span<const Lane> lanes) const;

  Robot robot_;
  Brakes brakes_;
  double scan_period_s_;
  double foresight_s_;
  double swerve_mps_;
  std::vector<Mover> near_;
};

}  // namespace wend::control
