#include "scene.hpp"
#include "support/files.hpp"
#include "wend/grid/map_file.hpp"

namespace wend::costmap {
namespace {

const char* const kFiltered = R"(
node: {ros__parameters: {robot_radius: 0.22, filters: [keep, slow],
  keep: {plugin: nav2_costmap_2d::KeepoutFilter, filter_info_topic: /robot/keep_info},
  slow: {plugin: nav2_costmap_2d/SpeedFilter, filter_info_topic: slow_info}}}
slow_info: {ros__parameters: {filter_info_topic: slow_info, mask_topic: b, type: 1, base: 100.0, multiplier: -1.0}}
keep_info: {ros__parameters: {filter_info_topic: keep_info, mask_topic: /a, type: 0}}
slow_mask: {ros__parameters: {topic_name: b, yaml_filename: /no/such/folder/slow.yaml}}
keep_mask: {ros__parameters: {topic_name: a, yaml_filename: masks/keep.yaml}}
)";

params::Section filtered(const test::TempFolder& folder) {
  params::Settings settings;
  EXPECT_TRUE(settings.merge_file(folder.write("nav2.yaml", kFiltered)));
  return params::Section(settings)["node"];
}

grid::OccupancyMap keepout_rectangle() {
  grid::OccupancyMap mask = open_floor();
  paint_zone(mask, std::vector<Vec2>{{2, -1}, {4, -1}, {4, 1}, {2, 1}}, grid::kOccupied);
  return mask;
}

TEST(Zones, MasksAreFoundThroughTheirServers) {
  const test::TempFolder folder;
  ASSERT_TRUE(grid::save_map(keepout_rectangle(), folder.path() / "masks/keep.yaml"));
  ASSERT_TRUE(grid::save_map(with_block(open_floor(), {-3, -1}, {-1, 1}, 75), folder.path() / "slow.yaml"));
  Scene scene(filtered(folder), shared(open_floor()));
  EXPECT_EQ(scene.lethal_cells(), 40 * 40);
  EXPECT_EQ(scene.at(1.85, 0), kInscribed) << "the body keeps out too";
  EXPECT_EQ(scene.layers.speed_limit_mps(0.8), 0.8);

  scene.layers.update(0, {}, {});
  scene.layers.update(0.01, {3, 0, 0}, {5, 0, 0});
  EXPECT_DOUBLE_EQ(scene.layers.speed_limit_mps(0.8), 0.2) << "between updates, and in the map's frame";
  scene.layers.clear();
  EXPECT_DOUBLE_EQ(scene.layers.speed_limit_mps(0.8), 0.2);
}

TEST(Zones, AMissingMaskIsAnErrorAtTheLineThatNamesIt) {
  const test::TempFolder folder;
  const params::Section in = filtered(folder);
  const LayeredCostmap layers(in, nullptr);
  const Diagnostic* const error = first_error(in.diagnostics());
  ASSERT_NE(error, nullptr);
  EXPECT_EQ(error->where.line, 8);
}

TEST(Zones, MasksCanBeGivenAndTakenAwayWhileRunning) {
  Scene scene(section_of(kSensing), shared(open_floor()));
  scene.layers.set_keepout_mask(shared(with_block(keepout_rectangle(), {-3, -3}, {-2, -2}, 50)));
  EXPECT_EQ(scene.at(3, 0), kLethal);
  EXPECT_EQ(scene.at(-2.5, -2.5), 127);
  scene.layers.set_keepout_mask(nullptr);
  EXPECT_EQ(scene.at(3, 0), kFree);

  SpeedZones zones{.in_percent = false, .multiplier = 0.01};
  zones.mask = shared(open_floor(zones.value_for(0.3, 1)));
  scene.layers.set_speed_zones(zones);
  EXPECT_DOUBLE_EQ(scene.layers.speed_limit_mps(1), 0.3);
  EXPECT_DOUBLE_EQ(scene.layers.speed_limit_mps(0.1), 0.1);
}

TEST(Zones, ARobotInsideGetsALaneToTheNearEdgeOnly) {
  Scene scene(section_of(kSensing), shared(open_floor()));
  scene.layers.set_keepout_mask(shared(keepout_rectangle()));
  scene.stand({2.6, 0, 0});
  const Costmap& costmap = scene.layers.costmap();
  for (int step = 0; step <= 20; ++step) {
    const Pose on_the_way{2.6 - 0.05 * step, 0, 0};
    EXPECT_FALSE(costmap.collides(on_the_way));
    EXPECT_LT(costmap.cost_at(on_the_way.position()), kInscribed);
  }
  EXPECT_TRUE(costmap.collides({2.8, 0, 0}));
  EXPECT_TRUE(costmap.collides({2.6, 0.2, 0}));
  scene.stand({1.5, 0, 0});
  EXPECT_EQ(scene.lethal_cells(), 40 * 40);
}

}  // namespace
}  // namespace wend::costmap
