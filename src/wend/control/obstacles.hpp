#pragma once

#include <array>
#include <limits>

#include "wend/control/controller.hpp"

namespace wend::control {

/// What a motion would meet.
struct Room {
  double free_s = std::numeric_limits<double>::infinity();  // How long it can go on, if it is blocked.
  double least_gap_m = 0;  // Beyond the safety margin, on the part that is free; at most Obstacles::kAmpleGap.

  [[nodiscard]] bool blocked() const { return free_s < std::numeric_limits<double>::infinity(); }
};

/// The one place where controllers check a motion against what is round the robot: the costmap, and whatever the newest
/// scan shows that the costmap does not have yet. The body must stay half a cell from every lethal cell's centre. A
/// robot that is already nearer may make any move that brings it no nearer, so it can always leave a wall.
class Obstacles {
 public:
  static constexpr double kAmpleGap = 0.1;  // m

  /// For motions that take the robot's origin no farther than `reach_m`. It refers to `input`, and lasts for a cycle.
  Obstacles(const Input& input, double reach_m);

  /// The gap beyond the margin, up to kAmpleGap. Negative where the robot must not go.
  [[nodiscard]] double spare_gap(const Pose& pose) const { return gap(pose, floor_m_ + kAmpleGap) - floor_m_; }

  /// Holding `twist` for `duration_s`.
  [[nodiscard]] Room along_arc(const Twist& twist, double duration_s) const {
    return along_arc(input_.pose, twist, duration_s);
  }
  [[nodiscard]] Room along_arc(const Pose& from, const Twist& twist, double duration_s) const;
  /// Passing through `poses`, which are `step_s` apart; the first is a step away.
  [[nodiscard]] Room along_course(std::span<const Pose> poses, double step_s) const;

 private:
  [[nodiscard]] double gap(const Pose& pose, double enough_m) const;
  void gather_unmapped(double reach_m);
  template <class PoseAt>
  [[nodiscard]] Room sweep(PoseAt pose_at, double duration_s, double body_speed_mps) const;
  /// How far the farthest point of the body moves, for a shift and a turn.
  [[nodiscard]] double body_travel(double shift, double turn) const;

  const Input& input_;
  bool buried_ =
      false;  // The robot stands in a marked area, such as a keep-out zone, where only the scan can guide it.
  double floor_m_ = 0;
  std::array<Vec2, 192> unmapped_;
  std::size_t unmapped_count_ = 0;
};

}  // namespace wend::control
