#pragma once

#include <array>

#include "wend/geometry/scan.hpp"
#include "wend/mapping/submap.hpp"

namespace wend::mapping {

/// A slow lidar's scan is stretched or squeezed by the robot's turning during the sweep. Drivers often misreport which
/// way the beam goes round, so this learns it from the first turns: with the scan's order, against it, or too fast to
/// matter.
class Straightener {
 public:
  /// The robot, now about at `robot`, has `turned_rad` since the scan before.
  void learn(const LaserScan& scan, double turned_rad, const Submap& recent, const Pose& robot);
  [[nodiscard]] LaserScan straightened(LaserScan scan, double turned_rad) const;

 private:
  std::array<double, 3> fits_{};  // Summed, for each way.
  int lessons_ = 0;
};

}  // namespace wend::mapping
