#pragma once

#include <array>

#include "wend/geometry/scan.hpp"
#include "wend/grid/grid.hpp"

namespace wend::grid {

/// Finds where rays meet a map, in which each occupied cell is a solid square and all else is empty.
class RayCaster {
 public:
  explicit RayCaster(const OccupancyMap& map);

  /// Metres along the unit `direction` to the first solid face, or infinity past `max_range_m`.
  [[nodiscard]] double cast(Vec2 origin, Vec2 direction, double max_range_m) const;
  /// Casts every beam of a scan, into its ranges. It is faster than casting them one by one.
  void measure(const Pose& robot, LaserScan& scan) const;

 private:
  struct Ray;
  [[nodiscard]] Ray launch(Vec2 origin_in_cells, Vec2 direction) const;

  Frame frame_;
  /// For each quadrant of directions, the map mirrored so that rays run up and to the right. A cell holds the side of
  /// the largest empty square of which it is the lower left corner, so a ray crosses that square in one step.
  std::array<std::vector<std::uint8_t>, 4> squares_;
};

}  // namespace wend::grid
