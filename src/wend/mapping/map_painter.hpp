#pragma once

#include <cstdint>
#include <vector>

#include "wend/base/failure.hpp"
#include "wend/grid/grid.hpp"
#include "wend/mapping/mapper_params.hpp"
#include "wend/mapping/pose_graph.hpp"

namespace wend::mapping {

/// Draws the occupancy map of a growing graph. Only the scans that are new or have moved are drawn again.
class MapPainter {
 public:
  /// The map reaches at least `margin_m` beyond all that was seen.
  explicit MapPainter(const MapperParams& params, double margin_m = 0.5);

  /// Returns whether anything was drawn. Fails if the map would be too large for a map file.
  [[nodiscard]] Outcome<bool> update(const PoseGraph& graph);
  [[nodiscard]] grid::OccupancyMap map() const;

 private:
  template <class Visitor>
  void for_each_ray(const LaserScan& scan, const Pose& robot, Visitor visit) const;
  [[nodiscard]] Outcome<void> make_room(Vec2 low, Vec2 high);
  /// `times` is 1 to draw and -1 to rub out.
  void paint(const LaserScan& scan, const Pose& robot, int times);

  double range_m_;
  double margin_m_;
  std::int32_t hit_votes_;
  grid::Grid<std::int32_t> votes_;  // For being occupied. They are sums, so that a scan can be taken out again.
  grid::Cell corner_;               // The first cell, counted from the map's origin.
  std::vector<Pose> painted_at_;
};

}  // namespace wend::mapping
