#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <memory>
#include <string>

#include "wend/base/random.hpp"
#include "wend/costmap/layered_costmap.hpp"
#include "wend/grid/box.hpp"
#include "wend/grid/ray_caster.hpp"

namespace wend::costmap {

/// 12 m square, round the origin.
inline grid::OccupancyMap open_floor(std::int8_t value = grid::kFree) { return {{240, 240, 0.05, {-6, -6}}, value}; }

inline grid::OccupancyMap with_block(grid::OccupancyMap map, Vec2 low, Vec2 high, std::int8_t value = grid::kOccupied) {
  const Vec2 hair{1e-6, 1e-6};
  grid::for_each_cell(grid::Box::touching(map.frame, low + hair, high - hair),
                      [&](grid::Cell cell) { map[cell] = value; });
  return map;
}

inline std::shared_ptr<const grid::OccupancyMap> shared(grid::OccupancyMap map) {
  return std::make_shared<const grid::OccupancyMap>(std::move(map));
}

/// The section "node", with these parameters in YAML's flow style.
inline params::Section section_of(const std::string& parameters, const std::string& overlay = "") {
  params::Settings settings;
  EXPECT_TRUE(settings.merge_text("node: {ros__parameters: {" + parameters + "}}", "test.yaml"));
  if (!overlay.empty()) {
    EXPECT_TRUE(settings.merge_text("node: {ros__parameters: {" + overlay + "}}", "overlay.yaml"));
  }
  return params::Section(settings)["node"];
}

inline const std::string kSensing =
    "resolution: 0.05, robot_radius: 0.2, update_frequency: 10, "
    "obstacle_layer: {observation_sources: scan, scan: {clearing: true, inf_is_valid: true}}";

/// 270 degrees, from the robot's origin.
inline LaserScan scan_of(const grid::RayCaster& world, const Pose& robot, float max_range_m = 10) {
  LaserScan scan{
      .first_angle = radians(-135), .angle_step = radians(0.5), .min_range_m = 0.05F, .max_range_m = max_range_m};
  for (int beam = 0; beam < 541; ++beam) {
    const Vec2 direction = unit_vector(robot.yaw + scan.first_angle + beam * scan.angle_step);
    scan.ranges.push_back(static_cast<float>(world.cast(robot.position(), direction, max_range_m)));
  }
  return scan;
}

/// A costmap, fed a scan every 0.1 s.
struct Scene {
  LayeredCostmap layers;
  double time_s = 0;

  Scene(const params::Section& in, std::shared_ptr<const grid::OccupancyMap> map) : layers(in, std::move(map)) {
    const Diagnostic* const error = first_error(in.diagnostics());
    EXPECT_EQ(error == nullptr ? "" : to_string(*error), "");
  }

  void see(const LaserScan& scan, const Pose& robot = {}) {
    layers.observe(scan, robot);
    stand(robot);
  }
  void stand(const Pose& robot, const Pose& map_frame = {}) { layers.update(time_s += 0.1, robot, map_frame); }

  [[nodiscard]] Cost at(double x, double y) const { return layers.costmap().cost_at({x, y}); }
  [[nodiscard]] long lethal_cells() const { return std::ranges::count(layers.costmap().costs.cells, kLethal); }
};

}  // namespace wend::costmap
