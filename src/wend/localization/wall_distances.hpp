#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "wend/grid/grid.hpp"
#include "wend/localization/beams.hpp"

namespace wend::localization {

/// How a scan sits on the map, as shares of its returns. The rest are things that the map does not show.
struct Fit {
  double on_walls = 0;
  double through_walls = 0;  // A person can stop a beam short, but only a wrong pose or map lets it through a wall.

  [[nodiscard]] double quality() const { return on_walls - through_walls; }
};

/// Centimetres from each cell to the nearest occupied one. A byte a cell keeps a building in the processor's cache.
class WallDistances {
 public:
  static constexpr std::uint8_t kFarCm = 255;

  /// Distances are exact up to `reach_m`, or to kFarCm if that is less.
  explicit WallDistances(const grid::OccupancyMap& map, double reach_m = 1.2);

  /// A little larger than the map. Its outermost cells are kFarCm, so a point outside may be clamped to them.
  [[nodiscard]] const grid::Grid<std::uint8_t>& centimetres() const { return centimetres_; }
  /// Shortens each beam's entry in `ranges_m` to where the beam meets a wall, to within a cell.
  void stop_at_walls(const Beams& beams, const Pose& robot, std::span<float> ranges_m) const;
  /// The cheap half of fit().
  [[nodiscard]] double share_on_walls(const Beams& returns, const Pose& robot) const;
  [[nodiscard]] Fit fit(const Beams& returns, const Pose& robot) const;

 private:
  [[nodiscard]] bool on_wall(Vec2 point, double range_m) const;

  grid::Grid<std::uint8_t> centimetres_;
  std::array<float, 256> jump_m_{};  // How far a ray may go unchecked, by its distance from a wall.
};

}  // namespace wend::localization
