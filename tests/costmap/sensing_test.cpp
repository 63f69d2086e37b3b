#include "scene.hpp"

namespace wend::costmap {
namespace {

const grid::RayCaster& empty_world() {
  static const grid::RayCaster world(open_floor());
  return world;
}

const grid::RayCaster& box_ahead() {
  static const grid::RayCaster world(with_block(open_floor(), {1.35, -0.15}, {1.65, 0.15}));
  return world;
}

LaserScan with_noise(LaserScan scan, double sigma_m, Random& random) {
  for (float& range_m : scan.ranges) range_m += static_cast<float>(random.normal() * sigma_m);
  return scan;
}

TEST(Sensing, AMoverIsNotMarked) {
  Scene scene(section_of(kSensing), shared(open_floor()));
  const std::vector<Mover> movers{{{1.5, 0}, {0, 1}, 0.2}};
  scene.layers.observe(scan_of(box_ahead(), {}), {}, movers);
  scene.layers.update(-1, {}, {});
  EXPECT_EQ(scene.lethal_cells(), 0);
  scene.see(scan_of(box_ahead(), {}));
  EXPECT_GT(scene.lethal_cells(), 0);
}

TEST(Sensing, BackingAwayKeepsAWallThatIsStillHit) {
  const grid::RayCaster world(with_block(open_floor(), {1.5, -6}, {1.7, 6}));
  Scene scene(section_of(kSensing), shared(open_floor()));
  scene.see(scan_of(world, {}));
  const auto first = scene.layers.costmap().costs.cells;
  EXPECT_GE(scene.lethal_cells(), 78);  // The 4 m of wall that lie within 2.5 m.
  for (int step = 1; step <= 250; ++step) {
    const Pose robot{-0.01 * step, 0, 0};
    scene.see(scan_of(world, robot), robot);
  }
  EXPECT_TRUE(std::ranges::equal(first, scene.layers.costmap().costs.cells,
                                 [](Cost before, Cost after) { return before != kLethal || after == kLethal; }));
}

TEST(Sensing, BeamsWithNoReturnClearAndNeverMark) {
  for (const float max_range_m : {10.0F, 2.0F}) {
    Scene scene(section_of(kSensing), shared(open_floor()));
    scene.see(scan_of(box_ahead(), {}, max_range_m));
    EXPECT_GE(scene.lethal_cells(), 6);
    EXPECT_LE(scene.lethal_cells(), 12) << "the box's face, and no ring at the lidar's range";
    scene.see(scan_of(empty_world(), {}, max_range_m));
    EXPECT_EQ(scene.lethal_cells(), 0);
  }
}

TEST(Sensing, WithoutInfIsValidADepartedBoxStaysAndANoteSaysWhy) {
  const auto in = section_of(kSensing, "obstacle_layer.scan.inf_is_valid: false");
  Scene scene(in, shared(open_floor()));
  scene.see(scan_of(box_ahead(), {}));
  scene.see(scan_of(empty_world(), {}));
  EXPECT_GE(scene.lethal_cells(), 6);
  ASSERT_EQ(in.diagnostics().size(), 1);
  EXPECT_NE(in.diagnostics()[0].hint.find("inf_is_valid"), std::string::npos);
}

TEST(Sensing, FaultyBeamsNeitherMarkNorClear) {
  Scene scene(section_of(kSensing), shared(open_floor()));
  LaserScan scan = scan_of(box_ahead(), {});
  scene.see(scan);
  const long marked = scene.lethal_cells();
  for (const float fault : {NAN, -HUGE_VALF, 0.0F}) {
    std::ranges::fill(scan.ranges, fault);
    scene.see(scan);
    EXPECT_EQ(scene.lethal_cells(), marked) << fault;
  }
  scene.see({});
  EXPECT_EQ(scene.lethal_cells(), marked);
}

TEST(Sensing, AWalkerLeavesNoTrail) {
  for (const char* overlay : {"update_frequency: 2", "rolling_window: true"}) {
    Scene scene(section_of(kSensing, overlay), shared(open_floor()));
    Random random(2);
    Vec2 walker;
    for (int step = 0; step <= 30; ++step) {
      walker = {2, -1.5 + 0.1 * step};
      const Pose robot{0.02 * step, 0, 0};
      const grid::RayCaster world(with_block(open_floor(), walker - Vec2{0.2, 0.2}, walker + Vec2{0.2, 0.2}));
      scene.see(with_noise(scan_of(world, robot), 0.01, random), robot);
    }
    const Costmap& costmap = scene.layers.costmap();
    EXPECT_GE(scene.lethal_cells(), 8);
    grid::for_each_cell(grid::Box::whole(costmap.frame()), [&](grid::Cell cell) {
      if (costmap.costs[cell] != kLethal) return;
      EXPECT_LT(distance(costmap.frame().centre_of(cell), walker), 0.36) << overlay;
    });
  }
}

TEST(Sensing, ALidarThatIsUpsideDownAndBackwardsClearsAllRound) {
  Scene scene(section_of(kSensing), shared(open_floor()));
  LaserScan scan{.mount = {0.1, 0, kPi}, .first_angle = kPi, .angle_step = -kPi / 180, .max_range_m = 10};
  scan.ranges.assign(360, 1.52F);
  scene.see(scan);
  EXPECT_EQ(scene.at(1.62, 0.01), kLethal);
  std::fill_n(scan.ranges.begin() + 45, 90, 9.0F);  // What is on the lidar's left is on the robot's right.
  scene.see(scan);
  EXPECT_EQ(scene.at(0.11, -1.52), kFree);
  EXPECT_EQ(scene.at(0.11, 1.52), kLethal);
  scan.ranges.assign(360, 9.0F);
  scene.see(scan);
  EXPECT_EQ(scene.lethal_cells(), 0);
}

TEST(Sensing, RangeNoiseDoesNotCloseATightDoor) {
  const auto wall = with_block(with_block(open_floor(), {3, -6}, {3.2, 6}), {3, -0.5}, {3.2, 0.5}, grid::kFree);
  const grid::RayCaster world(wall);
  const auto in = section_of(kSensing, "footprint: '[[0.5, 0.4], [0.5, -0.4], [-0.5, -0.4], [-0.5, 0.4]]'");
  for (const bool is_mapped : {true, false}) {
    Scene scene(in, shared(is_mapped ? wall : open_floor()));
    Random random(3);
    for (int step = 0; step < 150; ++step) {
      const Pose robot{1 + 0.02 * step, 0, 0};
      scene.see(with_noise(scan_of(world, robot), 0.015, random), robot);
      // Faces that lie on the cells' edges may gain the one cell that half their hits fall in, unless they are mapped.
      ASSERT_GT(scene.layers.costmap().gap({3.1, 0, 0}, 1), is_mapped ? 0.11 : 0.06) << step;
    }
  }
}

TEST(Sensing, RevealsUnknownSpaceOnlyWhereBeamsPass) {
  Scene scene(section_of(kSensing, "track_unknown_space: true, plugins: [static_layer, obstacle_layer]"),
              shared(open_floor(grid::kUnknown)));
  EXPECT_EQ(scene.at(0, 0), kUnknown) << "the robot is nowhere yet";
  scene.see(scan_of(box_ahead(), {}));
  grid::for_each_cell(grid::Box::around(open_floor().frame, {0.4, 1.5}, 0.9),
                      [&](grid::Cell cell) { EXPECT_EQ(scene.layers.costmap().costs[cell], kFree); });
  EXPECT_EQ(scene.at(-0.1, 0), kFree) << "under the robot";
  EXPECT_EQ(scene.at(2, 0), kUnknown) << "behind the box";
  EXPECT_EQ(scene.at(-1, 0), kUnknown) << "behind the lidar";
  EXPECT_EQ(scene.at(0, 3.1), kUnknown) << "out of range";
}

TEST(Sensing, ClearingForgetsAllButTheMapAndWhatIsInView) {
  Scene scene(section_of(kSensing), shared(with_block(open_floor(), {4, 4}, {4.05, 4.05})));
  const auto mark_then_turn_away = [&] {
    scene.see(scan_of(box_ahead(), {}));
    scene.see(scan_of(box_ahead(), {0, 0, kPi}), {0, 0, kPi});
  };
  mark_then_turn_away();
  scene.layers.clear_square({}, 2);
  scene.layers.clear_outside_square({}, 4);
  EXPECT_GE(scene.lethal_cells(), 7);
  scene.layers.clear_square({}, 4);
  EXPECT_EQ(scene.lethal_cells(), 1);
  mark_then_turn_away();
  scene.layers.clear_outside_square({}, 2);
  EXPECT_EQ(scene.lethal_cells(), 1);
  scene.see(scan_of(box_ahead(), {}));
  scene.layers.clear();
  EXPECT_GE(scene.lethal_cells(), 7);
  scene.see(scan_of(box_ahead(), {0, 0, kPi}), {0, 0, kPi});
  EXPECT_EQ(scene.lethal_cells(), 1) << "a scan from before the clearing lasts only until the next";
}

TEST(Sensing, WithNoMapItGrowsAndKeepsWhatItSaw) {
  Scene scene(section_of(kSensing), nullptr);
  scene.see(scan_of(box_ahead(), {}));
  const long marked = scene.lethal_cells();
  scene.see(scan_of(empty_world(), {0, 0, kPi}), {0, 0, kPi});
  scene.layers.cover(std::vector<Vec2>{{-20.02, 9}, {1e9, 0}, {NAN, 0}});
  EXPECT_EQ(scene.at(-22, 11), kFree);
  EXPECT_EQ(scene.lethal_cells(), marked);
  EXPECT_LT(scene.layers.costmap().gap({1.1, 0, 0}, 1), 0.07);
}

TEST(Sensing, DenoisingDropsSmallGroups) {
  auto map = with_block(open_floor(), {1, 1}, {1.05, 1.05});
  // Groups of three, on a slant, that cross every band of rows.
  for (int y = 0; y < 238; ++y) map[{y % 3 + y / 3 % 2 * 10, y}] = y < 237 ? grid::kOccupied : grid::kFree;
  const std::string layers = "plugins: [static_layer, denoise_layer], denoise_layer.minimal_group_size: 3";
  EXPECT_EQ(Scene(section_of(layers), shared(map)).lethal_cells(), 237);
  EXPECT_EQ(Scene(section_of(layers, "denoise_layer.group_connectivity_type: 4"), shared(map)).lethal_cells(), 0);
}

TEST(Sensing, ARollingCostmapShowsThinWallsOfAFinerMapInItsOwnFrame) {
  Scene scene(section_of("rolling_window: true, resolution: 0.2, plugins: [static_layer]"),
              shared(with_block(open_floor(), {1, -6}, {1.05, 6})));
  scene.stand({}, {0, 0.5, kPi / 2});
  EXPECT_EQ(scene.lethal_cells(), 25);
  EXPECT_EQ(scene.at(-2, 1.5), kLethal);
}

}  // namespace
}  // namespace wend::costmap
