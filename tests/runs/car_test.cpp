#include <gtest/gtest.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "runs/harness.hpp"
#include "wend/base/files.hpp"

namespace wend::test {
namespace {

constexpr std::string_view kLongCar =
    "{drive: ackermann, footprint: [[0.85, 0.25], [0.85, -0.25], [-0.15, -0.25], [-0.15, 0.25]], wheelbase: 0.65, "
    "max_steering: 0.6}";

bool has_text(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

void write_shuttle_tree(const TempFolder& folder, const std::string& nodes) {
  folder.write("tree.xml",
               "<root BTCPP_format=\"4\"><BehaviorTree ID=\"Main\">\n" + nodes + "\n</BehaviorTree></root>");
}

/// The car at the origin of a corridor that ends 1.5 m ahead of it.
lab::Record drive_in_corridor(const TempFolder& folder, double width_m, const std::string& more) {
  write_room(folder, "corridor", {-5, -width_m / 2, 1.5, width_m / 2}, {}, 0.025);
  return drive(folder, "map: corridor.yaml\nstart: {x: 0, y: 0, yaw: 0}\n" + more);
}

/// When the car first had the goal within 15 degrees of straight ahead, if it was still within 0.6 m of its start.
double time_to_face(const lab::Record& record, Vec2 goal) {
  for (const lab::Sample& sample : record.trajectory) {
    if (norm(sample.pose.position()) > 0.6) break;
    if (std::abs(bearing(sample.pose, goal)) <= radians(15)) return sample.time_s;
  }
  return HUGE_VAL;
}

TEST(CarRuns, TheReferenceTurnsPassTheJudge) {
  WEND_SKIP_WITHOUT_REFERENCE_DATA();
  for (const auto& [name, limit_s] : {std::pair{"open", "17"},
                                      {"nose_to_wall", "22"},
                                      {"wall_on_left", "22"},
                                      {"corridor_120", "20"},
                                      {"corridor_090", "25"},
                                      {"corridor_080", "35"}}) {
    const auto scenario = reference_data() / "scenarios/turns" / (std::string(name) + ".yaml");
    EXPECT_TRUE(passes_judge(scenario, {}, {"--max-turn", limit_s, "--max-error", "0.15", "--max-yaw", "0.2"})) << name;
  }
}

TEST(CarRuns, DrivesTheTwelveWarehouseGoals) {
  WEND_SKIP_WITHOUT_REFERENCE_DATA();
  const TempFolder folder;
  std::string text = read_text(reference_data() / "scenarios/warehouse12.yaml").value();
  text.replace(text.find("robot: tiago"), 12, "robot: tianracer");
  text.replace(text.find("../data"), 2, reference_data());
  EXPECT_TRUE(passes_judge(folder.write("car12.yaml", text), {}, {"--max-error", "0.15", "--max-yaw", "0.2"}));
}

TEST(CarRuns, TheDemoReachesEveryGoal) {
  const TempFolder out;
  const Finished ran = run_wend({"run", "car", "--out", out.path()});
  EXPECT_EQ(ran.exit_code, 0) << ran.out << ran.err;
}

TEST(CarRuns, TheDefaultsReachGoalsAheadBehindAndBeside) {
  const TempFolder folder;
  write_room(folder, "room", {-3, -2, 4, 2.5}, {{1, 1, 1.5, 1.5}});
  const lab::Record record = drive(folder, R"(
robot: tianracer
map: room.yaml
start: {x: 0, y: 0, yaw: 0}
waypoints:
- {x: 2, y: 0, yaw: 0}
- {x: 1, y: 0, yaw: 0}
- {x: 1, y: 0, yaw: 3.14}
- {x: 1, y: -0.3, yaw: 3.14}
- {x: -2.75, y: -1.7, yaw: 0}
- {x: 0, y: 0, yaw: 1.57, through: [[0, 1.8], [3, 1.8], [3, -1]]}
)");
  ASSERT_TRUE(all_reached(record));
  EXPECT_LT(record.summary().max_position_error_m, 0.15);
  EXPECT_LT(record.summary().max_yaw_error_rad, 0.2);
  for (const lab::NodeActivity& node : record.activity) EXPECT_NE(node.label, "Spin");
}

TEST(CarRuns, TheShuttleTreeTurnsAnotherCarInAnotherCorridor) {
  const TempFolder folder;
  folder.write("long.yaml", kLongCar);
  const lab::Record record =
      drive_in_corridor(folder, 1.35, "robot: long.yaml\ntree: shuttle\nwaypoints: [{x: -3, y: 0, yaw: 3.14}]");
  EXPECT_TRUE(all_reached(record));
  EXPECT_LT(time_to_face(record, {-3, 0}), 25);
}

TEST(CarRuns, TheShuttleTreeBacksOutWhereNoTurnFits) {
  const TempFolder folder;
  EXPECT_TRUE(
      all_reached(drive_in_corridor(folder, 0.6, "robot: tianracer\ntree: shuttle\nwaypoints: [{x: -3, y: 0}]")));
}

TEST(CarRuns, AShuttleWithNoRoomFailsUnmovedAndSaysWhatIsLacking) {
  const TempFolder folder;
  write_shuttle_tree(folder, R"(<ShuttleToOrientation goal="{goal}"/>)");
  const lab::Record record =
      drive_in_corridor(folder, 0.5, "robot: tianracer\ntree: tree.xml\nwaypoints: [{x: -3, y: 0}]");
  const lab::WaypointResult& result = record.results.at(0);
  EXPECT_TRUE(has_text(result.failure.value_or(""), "lacks about 0.")) << result.failure.value_or("");
  EXPECT_EQ(result.distance_m, 0);
  EXPECT_LT(result.time_s, 1);
}

TEST(CarRuns, AHaltStopsTheShuttle) {
  const TempFolder folder;
  write_shuttle_tree(folder, R"(<Fallback><Timeout msec="1500"><ShuttleToOrientation goal="{goal}"/></Timeout>
                                <Wait wait_duration="2"/></Fallback>)");
  const lab::Record record =
      drive_in_corridor(folder, 2, "robot: tianracer\ntree: tree.xml\nwaypoints: [{x: -3, y: 0}]");
  EXPECT_NEAR(record.results.at(0).distance_m, 0.12, 0.04);
  for (const lab::Sample& sample : record.trajectory) ASSERT_TRUE(sample.time_s < 2 || sample.velocity.vx == 0);
}

TEST(CarRuns, AShuttlePortOutOfRangeIsRefusedByName) {
  for (const auto& [port, value] :
       {std::pair<std::string, std::string>{"speed", "0"}, {"steering_angle", "95"}, {"backward_distance", "-0.3"}}) {
    const TempFolder folder;
    write_shuttle_tree(folder, "<ShuttleToOrientation goal=\"{goal}\" " + (port + "=\"").append(value) + "\"/>");
    const Finished ran = run_wend({"run", "car", "--tree", folder.path() / "tree.xml", "--out", folder.path() / "out"});
    EXPECT_EQ(ran.exit_code, 2);
    EXPECT_TRUE(has_text(ran.err, "tree.xml:2") && has_text(ran.err, port)) << ran.err;
  }
}

TEST(ShuttleCommand, GivesTheTurnOfACycleAndDrawsIt) {
  const TempFolder folder;
  const auto picture = folder.path() / "turn.svg";
  for (const auto& [steering, radius_m, cycle_deg, cycles] : {std::tuple{"20", 1.10, 31, 6},
                                                              {"26", 0.82, 42, 5},
                                                              {"35", 0.57, 60, 3},
                                                              {"45", 0.40, 86, 3},
                                                              {"50", 0.34, 102, 2}}) {
    const Finished ran =
        run_wend({"shuttle", "--wheelbase", "0.4", "--steering", steering, "--leg", "0.3", "--json", "--svg", picture});
    const auto figures = nlohmann::json::parse(ran.out);
    EXPECT_NEAR(figures["radius_m"].get<double>(), radius_m, 0.005);
    EXPECT_NEAR(figures["cycle_turn_deg"].get<double>(), cycle_deg, 0.5);
    EXPECT_EQ(figures["cycles"], cycles);
    EXPECT_GT(figures["room_m"][1].get<double>(), std::hypot(0.6, 0.27));
    EXPECT_TRUE(has_text(read_text(picture).value(), std::to_string(figures["legs"].get<int>()) + " legs"));
  }
}

TEST(ShuttleCommand, RefusesWhatCannotTurn) {
  EXPECT_EQ(run_wend({"shuttle", "--corridor", "0.8"}).exit_code, 0);
  EXPECT_EQ(run_wend({"shuttle", "--corridor", "0.6"}).exit_code, 1);
  for (const auto& [flag, value] : {std::pair{"--steering", "90"}, {"--leg", "-1"}, {"--wheelbase", "nan"}}) {
    const Finished ran = run_wend({"shuttle", flag, value});
    EXPECT_EQ(ran.exit_code, 2);
    EXPECT_TRUE(has_text(ran.err, flag)) << ran.err;
  }
}

}  // namespace
}  // namespace wend::test
