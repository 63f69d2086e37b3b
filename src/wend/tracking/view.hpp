#pragma once

#include "wend/geometry/scan.hpp"

namespace wend::tracking {

/// A scan and where it was taken, kept to tell what space was empty then.
class View {
 public:
  void take(const LaserScan& scan, const Pose& robot);

  /// Whether every beam near `point` went well past it. The margins are wider than the lidar's noise and than what
  /// odometry drifts in a second, so no point of a fixed surface is seen through, even at a grazing angle.
  [[nodiscard]] bool sees_through(Vec2 point) const;

  [[nodiscard]] Vec2 origin() const { return origin_; }

 private:
  LaserScan scan_;
  Vec2 origin_;
  Vec2 middle_beam_;
};

}  // namespace wend::tracking
