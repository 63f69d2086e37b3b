#pragma once

#include <optional>
#include <span>

#include "wend/grid/grid.hpp"

namespace wend::lab {

/// Whether known floor meets unknown ground near a place, along enough of an edge to be worth a visit.
[[nodiscard]] bool is_frontier(const grid::OccupancyMap& map, Vec2 place);

/// Where an explorer may go.
struct Roaming {
  double clearance_m = 0;            // From the robot's centre to any wall, all the way.
  std::optional<grid::Frame> fence;  // Goals lie within it.
  std::span<const Vec2> tried;       // And not near these.
};

/// The frontier that is quickest to reach over known floor, or none if all that can be reached has been seen.
[[nodiscard]] std::optional<Vec2> nearest_frontier(const grid::OccupancyMap& map, const Pose& robot,
                                                   const Roaming& roaming);

}  // namespace wend::lab
