#pragma once

#include <vector>

#include "wend/costmap/costmap.hpp"
#include "wend/geometry/scan.hpp"

namespace wend::navigator {

/// The directions in which a lidar has no beams.
class BlindSector {
 public:
  BlindSector() = default;
  explicit BlindSector(const LaserScan& scan);

  /// Adds the costmap's lethal cells that are near the robot and that its lidar cannot see. `robot` is in the costmap's
  /// frame, and the points are given in the frame in which the robot is at `robot_out`.
  void remember(const costmap::Costmap& costmap, const Pose& robot, const Pose& robot_out,
                std::vector<Vec2>& points) const;

 private:
  Pose facing_;  // The lidar in the robot's frame, turned to the middle of its beams.
  double half_fov_rad_ = 0;
};

}  // namespace wend::navigator
