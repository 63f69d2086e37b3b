#pragma once

#include <cstdint>

#include "wend/geometry/footprint.hpp"
#include "wend/grid/grid.hpp"

namespace wend::costmap {

using Cost = std::uint8_t;
inline constexpr Cost kFree = 0;
inline constexpr Cost kHighestPassable = 252;
inline constexpr Cost kInscribed = 253;  // The body touches an obstacle whichever way it faces.
inline constexpr Cost kLethal = 254;
inline constexpr Cost kUnknown = 255;

struct Inflation {
  double radius_m = 0.55;
  double scaling_per_m = 10.0;
};

/// What planners and controllers see of the world. A plain value: a copy is a snapshot.
struct Costmap {
  grid::Grid<Cost> costs;
  /// Metres from each cell's centre to the nearest lethal cell's, up to `clearance_limit_m`. It is kept whether or not
  /// there is an inflation layer, and reaches at least two cells past the circumscribed radius.
  grid::Grid<float> clearance;
  double clearance_limit_m = 0;
  Footprint footprint;  // With its padding.
  Inflation inflation;
  std::uint64_t revision = 0;  // Changes whenever a cost does.

  [[nodiscard]] const grid::Frame& frame() const { return costs.frame; }
  [[nodiscard]] Cost cost_at(Vec2 point) const { return costs.at(point, kUnknown); }

  /// Distance from the footprint at `pose` to the nearest lethal cell's centre, negative if one lies inside it. Exact
  /// for any shape, up to `enough_m`, which is the answer when all is farther; a small `enough_m` is quick.
  [[nodiscard]] double gap(const Pose& pose, double enough_m) const;
  /// Whether the footprint reaches a lethal cell, taken as the disc that fills the cell.
  [[nodiscard]] bool collides(const Pose& pose) const { return gap(pose, cell_radius()) < cell_radius(); }
  [[nodiscard]] double cell_radius() const { return frame().resolution_m / 2; }
  /// The highest cost under the footprint's outline, as Nav2's footprint critics score it.
  [[nodiscard]] Cost outline_cost(const Pose& pose) const;
};

/// A map's static and inflation layers, at once.
[[nodiscard]] Costmap inflate(const grid::OccupancyMap& map, const Footprint& footprint, const Inflation& inflation);

}  // namespace wend::costmap
