#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "wend/geometry/scan.hpp"
#include "wend/grid/grid.hpp"
#include "wend/params/section.hpp"

namespace wend::localization {

enum class Confidence {
  kTracking,
  kDoubtful,  // The scans have stopped fitting the map, or more than one place fits: go slowly.
  kLost,      // The pose means nothing yet.
};

struct Estimate {
  Pose odom_in_map;
  double position_sigma_m = 0;
  double heading_sigma_rad = 0;
  Confidence confidence = Confidence::kLost;
};

/// Adaptive Monte Carlo localisation, refined by matching each scan to the map.
class Amcl {
 public:
  /// `in` is "amcl". It starts lost, unless the parameters set an initial pose.
  Amcl(const params::Section& in, std::shared_ptr<const grid::OccupancyMap> map, std::uint64_t seed);
  Amcl(Amcl&&) noexcept;
  Amcl& operator=(Amcl&&) noexcept;
  ~Amcl();

  /// The robot is about at `robot_in_map` when odometry says `robot_in_odom`.
  void set_pose(const Pose& robot_in_map, const Pose& robot_in_odom);
  /// The robot could be anywhere.
  void forget_pose();
  /// `robot_in_odom` is the odometry at the time of the scan.
  void update(const LaserScan& scan, const Pose& robot_in_odom);

  [[nodiscard]] const Estimate& estimate() const;
  [[nodiscard]] std::vector<Pose> particles() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace wend::localization
