#pragma once

#include <optional>

#include "wend/mapping/atlas.hpp"

namespace wend::mapping {

/// Finds the robot in the map made so far.
class Relocator {
 public:
  explicit Relocator(const Atlas& atlas);

  /// Looks within about a metre of the hint, and then for the one place in the whole map that fits. Call it for every
  /// scan: it looks again only when there may be something new to see.
  [[nodiscard]] std::optional<Match> find(const Surfels& scan, const Pose& robot_in_odom,
                                          const std::optional<Pose>& hint);

 private:
  [[nodiscard]] std::optional<Match> find_near(const Surfels& scan, const Pose& hint) const;
  [[nodiscard]] std::optional<Match> find_anywhere(const Surfels& scan) const;

  Submap everything_;
  Pose centre_;
  double reach_m_ = 0;
  std::size_t scans_ = 0;
  double between_looks_m_ = 0.5;
  std::optional<Pose> looked_everywhere_at_;  // In odometry's frame.
};

}  // namespace wend::mapping
