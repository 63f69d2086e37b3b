#include "wend/navigator/blind_sector.hpp"

#include <algorithm>

namespace wend::navigator {

BlindSector::BlindSector(const LaserScan& scan) {
  const double sweep_rad = scan.angle_step * (static_cast<double>(scan.ranges.size()) - 1);
  facing_ = scan.mount * Pose{0, 0, scan.first_angle + sweep_rad / 2};
  half_fov_rad_ = (std::abs(sweep_rad) + std::abs(scan.angle_step)) / 2;
}

void BlindSector::remember(const costmap::Costmap& costmap, const Pose& robot, const Pose& robot_out,
                           std::vector<Vec2>& points) const {
  constexpr double kReachM = 1.5;  // Beyond the body: farther than a manoeuvre needs to stop.
  if (half_fov_rad_ > kPi - 0.01) return;
  const grid::Frame& frame = costmap.frame();
  const double reach = (costmap.footprint.circumscribed_radius() + kReachM) / frame.resolution_m;
  const Vec2 at = frame.to_cells(robot.position());
  const auto within = [](double cell, int count) { return static_cast<int>(std::clamp<double>(cell, 0, count)); };
  const Transform body(robot);
  const Transform lidar(robot * facing_);
  const Transform out(robot_out);
  const double seen_cosine = std::cos(half_fov_rad_);

  for (int y = within(at.y - reach, frame.height); y < within(at.y + reach, frame.height); ++y) {
    for (int x = within(at.x - reach, frame.width); x < within(at.x + reach, frame.width); ++x) {
      if (costmap.costs[{x, y}] != costmap::kLethal) continue;
      const Vec2 centre = frame.centre_of({x, y});
      const Vec2 from_lidar = lidar.to_local(centre);
      if (from_lidar.x >= seen_cosine * norm(from_lidar)) continue;
      // A cell under the body is no obstacle: it is stale, or a keep-out zone that the robot must be let out of.
      if (const Vec2 local = body.to_local(centre); costmap.footprint.gap_to(local) > 0) points.push_back(out * local);
    }
  }
}

}  // namespace wend::navigator
