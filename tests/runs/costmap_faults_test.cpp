// Faults that users of other stacks have met in the field, as whole runs.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "harness.hpp"
#include "wend/base/files.hpp"
#include "wend/costmap/zones.hpp"
#include "wend/grid/image.hpp"
#include "wend/grid/map_file.hpp"

namespace wend::test {
namespace {

using testing::HasSubstr;

void write_zone(const TempFolder& folder, const std::string& name, const Box& zone, std::int8_t value,
                std::int8_t elsewhere = grid::kFree) {
  grid::OccupancyMap mask({320, 160, 0.05, {-3, -4}}, elsewhere);
  const std::vector<Vec2> corners{
      {zone.left, zone.bottom}, {zone.right, zone.bottom}, {zone.right, zone.top}, {zone.left, zone.top}};
  costmap::paint_zone(mask, corners, value);
  ASSERT_TRUE(grid::save_map(mask, folder.path() / name));
}

/// Both costmaps get the filter, with the mask in mask.yaml.
void write_filter_params(const TempFolder& folder, const std::string& plugin, const std::string& info) {
  folder.write("filter.yaml", fmt::format(R"(
global_costmap: {{global_costmap: {{ros__parameters: {{filters: [zone], zone: {{plugin: "nav2_costmap_2d::{0}"}}}}}}}}
local_costmap: {{local_costmap: {{ros__parameters: {{filters: [zone], zone: {{plugin: "nav2_costmap_2d::{0}"}}}}}}}}
info_server: {{ros__parameters: {{mask_topic: mask, {1}}}}}
mask_server: {{ros__parameters: {{topic_name: mask, yaml_filename: mask.yaml}}}}
)",
                                          plugin, info));
}

lab::Record through_door(double width_m, int seed) {
  const TempFolder folder;
  write_room(folder, "room", {-1.5, -2, 7.5, 2.5}, {{3, -2, 3.1, -width_m / 2}, {3, width_m / 2, 3.1, 2.5}});
  folder.write("wide.yaml", "drive: differential\nfootprint: [[0.5, 0.4], [0.5, -0.4], [-0.5, -0.4], [-0.5, 0.4]]\n");
  return drive(folder, fmt::format("robot: wide.yaml\nmap: room.yaml\nnoise: {{range: 0.015}}\nseed: {}\n"
                                   "start: {{x: 0, y: 1, yaw: 0}}\nwaypoints: [{{x: 6, y: 0, yaw: 0}}]\n",
                                   seed));
}

TEST(CostmapFaults, RangeNoiseLeavesATightDoorOpen) {
  for (int seed = 1; seed <= 20; ++seed) EXPECT_TRUE(all_reached(through_door(1.0, seed))) << "seed " << seed;
}

TEST(CostmapFaults, ADoorThatIsTooNarrowGivesNoPath) {
  const lab::WaypointResult result = through_door(0.75, 1).results.at(0);
  EXPECT_THAT(result.failure.value_or("reached"), HasSubstr("no path"));
  EXPECT_FALSE(result.contact);
}

TEST(CostmapFaults, TheRobotStopsWhenItsLidarDies) {
  const TempFolder folder;
  write_room(folder, "room", {-1, -2, 11, 2});
  for (const std::string set : {"", "set: {local_costmap.obstacle_layer.scan.expected_update_rate: 0.3}\n"}) {
    const lab::Record record =
        drive(folder, set +
                          "map: room.yaml\nwaypoints: [{x: 10, y: 0}]\ntimeout: 20\n"
                          "events: [{at: 3, scan: off}]\nobstacles: [{x: 4, y: 0, radius: 0.2, from: 4}]\n");
    EXPECT_THAT(record.results.at(0).failure.value_or("reached"), HasSubstr("scan"));
    EXPECT_FALSE(record.results.at(0).contact);
    EXPECT_GT(record.trajectory.back().pose.x, 1);
    for (const lab::Sample& sample : record.trajectory)
      ASSERT_TRUE(sample.time_s < 4 || speed(sample.velocity) == 0) << sample.time_s;
  }
}

lab::Record round_keepout(const std::string& trip) {
  const TempFolder folder;
  write_room(folder, "room", {-1.5, -3, 7.5, 2.5});
  write_zone(folder, "mask.yaml", {2, -1, 4, 1}, grid::kOccupied);
  write_filter_params(folder, "KeepoutFilter", "type: 0");
  folder.write("small.yaml", "drive: differential\nradius: 0.22\nlidar: {x: 0}\n");
  return drive(folder, "robot: small.yaml\nmap: room.yaml\nparams: filter.yaml\n" + trip);
}

TEST(CostmapFaults, ARobotInAKeepOutZoneLeavesByTheNearEdge) {
  for (const std::string controller : {"rpp", "dwb", "mppi"}) {
    const lab::Record record =
        round_keepout("start: {x: 2.1, y: 0, yaw: 0}\nwaypoints: [{x: 0, y: 0, yaw: 3.14}]\ncontroller: " + controller);
    EXPECT_TRUE(all_reached(record)) << controller;
    for (const lab::Sample& sample : record.trajectory) {
      ASSERT_LT(sample.pose.x, sample.time_s < 15 ? 2.11 : 2 - 0.22) << controller << " at " << sample.time_s;
    }
  }
}

TEST(CostmapFaults, TheBodyNeverOverlapsAKeepOutZone) {
  const std::vector<Vec2> zone{{2, -1}, {4, -1}, {4, 1}, {2, 1}};
  for (const std::string controller : {"rpp", "dwb", "mppi"}) {
    const lab::Record record = round_keepout("waypoints: [{x: 6, y: 0, yaw: 0}]\ncontroller: " + controller);
    EXPECT_TRUE(all_reached(record)) << controller;
    for (const lab::Sample& sample : record.trajectory)
      ASSERT_GT(signed_distance(zone, sample.pose.position()), 0.22) << controller;
  }
}

TEST(CostmapFaults, ASpeedLimitOutlastsRecoveriesAndNewGoals) {
  const TempFolder folder;
  write_room(folder, "lane", {-0.8, -0.8, 12, 0.8});
  write_zone(folder, "mask.yaml", {3, -1, 9, 1}, 20);
  write_filter_params(folder, "SpeedFilter", "type: 2, multiplier: 0.01");
  for (const auto& [controller, top_speed] :
       {std::pair{"rpp", "desired_linear_vel"}, {"dwb", "max_vel_x"}, {"mppi", "vx_max"}}) {
    const lab::Record record = drive(folder, fmt::format(R"(
map: lane.yaml
controller: {}
params: filter.yaml
set: {{controller_server.FollowPath.{}: 0.8}}
waypoints: [{{x: 6, y: 0}}, {{x: 11.3, y: 0}}]
obstacles: [{{polygon: [[5, -0.8], [5.2, -0.8], [5.2, 0.8], [5, 0.8]], from: 9, until: 12}}]
)",
                                                         controller, top_speed));
    EXPECT_TRUE(all_reached(record)) << controller;
    EXPECT_GT(record.summary().recoveries, 0) << controller;
    double inside_mps = 0;
    double after_mps = 0;
    for (const lab::Sample& sample : record.trajectory) {
      if (sample.pose.x > 3.4 && sample.pose.x < 8.9) inside_mps = std::max(inside_mps, speed(sample.velocity));
      if (sample.pose.x > 9) after_mps = std::max(after_mps, speed(sample.velocity));
    }
    EXPECT_LE(inside_mps, 0.2 + 1e-6) << controller;
    EXPECT_GT(after_mps, 0.75) << controller;
  }
}

TEST(CostmapFaults, UnexploredSpaceInASavedMapIsNotPlannedThrough) {
  const TempFolder folder;
  write_zone(folder, "saved.yaml", {7, -4, 8, 4}, grid::kUnknown);
  const std::string trip = "map: saved.yaml\nlocalization: truth\nwaypoints: [{x: 10, y: 0}]\n";
  const lab::Record wary = drive(folder, trip + "set: {planner_server.GridBased.allow_unknown: false}");
  EXPECT_THAT(wary.results.at(0).failure.value_or("reached"), HasSubstr("no path"));
  EXPECT_TRUE(all_reached(drive(folder, trip)));
}

TEST(MapCommands, InfoCountsCellsAndCostmapDrawsCosts) {
  const TempFolder folder;
  write_zone(folder, "m.yaml", {0, 0, 1, 0.5}, grid::kOccupied);
  const Finished info = run_wend({"map", "info", folder.path() / "m.yaml", "--json"});
  EXPECT_THAT(info.out, HasSubstr(R"({"width": 320, "height": 160, "resolution": 0.05,)"));
  EXPECT_THAT(info.out, HasSubstr(R"("free": 51000, "occupied": 200, "unknown": 0)"));
  EXPECT_EQ(run_wend({"map", "info", folder.path() / "absent.yaml"}).exit_code, 2);

  const auto params = folder.write("p.yaml", R"(global_costmap: {global_costmap: {ros__parameters: {robot_radius: 0.21,
      inflation_layer: {inflation_radius: 0.5, cost_scaling_factor: 3.0}}}})");
  const auto png = folder.path() / "costs.png";
  ASSERT_EQ(run_wend({"map", "costmap", folder.path() / "m.yaml", "--params", params, "--out", png}).exit_code, 0);
  const grid::Image image = grid::decode_image(read_bytes(png, 1 << 20).value(), png).value();
  const auto* const from_the_blocks_edge = &image.samples.at(75 * 320 + 79);
  EXPECT_THAT(std::vector(from_the_blocks_edge, from_the_blocks_edge + 12),
              testing::ElementsAre(254, 253, 253, 253, 253, 230, 198, 170, 146, 126, 108, 0));
}

}  // namespace
}  // namespace wend::test
