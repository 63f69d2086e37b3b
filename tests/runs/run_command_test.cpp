#include <algorithm>
#include <nlohmann/json.hpp>

#include "runs/harness.hpp"
#include "wend/base/files.hpp"
#include "wend/base/text.hpp"

namespace wend::test {
namespace {

class RunCommand : public ::testing::Test {
 protected:
  RunCommand() { write_room(folder, "room", {-2, -3, 8, 3}, {{2, -1, 3, 1}, {6, 2, 7, 3}}); }

  Finished run(const std::string& yaml, std::vector<std::string> flags = {}) {
    flags.insert(flags.begin(),
                 {"run", folder.write("s.yaml", "map: room.yaml\n" + yaml), "--out", folder.path() / "out"});
    return run_wend(flags);
  }
  std::string written(const char* name) { return read_text(folder.path() / "out" / name, 1 << 26).value_or(""); }
  nlohmann::json result() { return nlohmann::json::parse(written("result.json")); }

  TempFolder folder;
};

TEST_F(RunCommand, OneSeedGivesTheSameBytesAndAnotherGivesAnotherRun) {
  const auto bytes = [&](const char* seed) {
    EXPECT_EQ(run("waypoints: [{x: 5, y: 0, yaw: 1}]", {"--seed", seed}).exit_code, 0);
    return written("trajectory.csv") + written("result.json");
  };
  const std::string first = bytes("3");
  EXPECT_TRUE(first == bytes("3"));
  EXPECT_FALSE(first.substr(0, 20'000) == bytes("4").substr(0, 20'000));
}

TEST_F(RunCommand, AnUnreachableGoalFailsInWordsAndTheNextIsTried) {
  EXPECT_EQ(run("", {"--goal", "50,0", "--goal", "-1,-2,-1.5"}).exit_code, 1);
  const nlohmann::json results = result();
  EXPECT_NE(results["waypoints"][0]["failure"].get<std::string>().find("outside the map"), std::string::npos);
  EXPECT_EQ(results["waypoints"][1]["success"], true);
  EXPECT_EQ(results["summary"]["success_rate"], 0.5);
  EXPECT_EQ(results["summary"]["total_time"], results["waypoints"][1]["time_seconds"]);
}

TEST_F(RunCommand, RefusesAMissingCutOrMalformedFileWithItsPlace) {
  folder.write("cut.yaml", "amcl:\n  ros__parameters:\n    max_particles: [1,");
  folder.write("range.yaml", "amcl:\n  ros__parameters:\n    max_particles: -5");
  folder.write("cut.xml", "<root>\n<BehaviorTree>\n<Sequence");
  for (const auto& [line, place] : {std::pair{"params: none.yaml", "s.yaml:2"},
                                    {"params: cut.yaml", "cut.yaml:3"},
                                    {"params: range.yaml", "range.yaml:3"},
                                    {"tree: cut.xml", "cut.xml:3"}}) {
    const Finished refusal = run(line, {"--goal", "1,0"});
    EXPECT_EQ(refusal.exit_code, 2) << line;
    EXPECT_NE(refusal.err.find(place), std::string::npos) << refusal.err;
  }
  EXPECT_FALSE(std::filesystem::exists(folder.path() / "out"));
}

TEST_F(RunCommand, CtrlCKeepsTheGoalsDoneSoFar) {
  std::string route = "waypoints:\n";
  for (int lap = 0; lap < 5000; ++lap) route += "- [1, 0]\n- [0, 0]\n";
  // The draft of the trajectory has grown past its buffer only once several goals are done.
  const char* script = R"sh(set -m; "$0" run "$1" --out "$2" >/dev/null &
    until [ -n "$(find "$2" -size +0 -type f 2>/dev/null)" ]; do kill -0 $! || exit 9; sleep 0.02; done
    kill -INT $!; wait $!)sh";
  EXPECT_EQ(run_program({"bash", "-c", script, wend_program(), folder.write("s.yaml", route), folder.path() / "out"})
                .exit_code,
            130);
  EXPECT_EQ(result()["interrupted"], true);
  EXPECT_EQ(result()["waypoints"][1]["success"], true);
}

TEST_F(RunCommand, ARobotWhoseScansStopIsAtRestWithinASecond) {
  for (const char* set : {"", "set: {local_costmap.obstacle_layer.scan.expected_update_rate: 0.3}"}) {
    const lab::Record record = drive(folder, std::string(R"(
waypoints: [[10, 0]]
timeout: 12
events: [{at: 3, scan: off}]
obstacles: [{x: 4, y: 0, radius: 0.3, from: 4}]
)") + set);
    EXPECT_GT(record.trajectory.at(58).velocity.vx, 0.45);
    EXPECT_EQ(record.trajectory.at(78).pose, record.trajectory.back().pose);  // The last scan was at 2.9 s.
    EXPECT_NE(record.results.at(0).failure.value_or("").find("no scan"), std::string::npos);
  }
}

TEST_F(RunCommand, ARobotThatOnlyBelievesThatItHasArrivedHasFailed) {
  const lab::Record record = drive(folder, "waypoints: [[3, 0]]\nevents: [{at: 2, kidnap: [0, 4]}]");
  EXPECT_NE(record.results.at(0).failure.value_or("").find("believes"), std::string::npos);
}

TEST_F(RunCommand, StandsAtEachWaypointForTheFollowersPause) {
  const std::string route = "waypoints: [[1, 0]]\nset: {waypoint_follower.wait_at_waypoint.waypoint_pause_duration: ";
  EXPECT_NEAR(drive(folder, route + "5000}").results.at(0).time_s - drive(folder, route + "2000}").results.at(0).time_s,
              3, 1e-6);
}

TEST_F(RunCommand, NamesStayText) {
  ASSERT_EQ(run("name: </script><b>\nwaypoints: [{x: 1, y: 0, name: '=1+1'}]").exit_code, 0);
  EXPECT_EQ(written("report.html").find("</script><b>"), std::string::npos);
  EXPECT_NE(written("result.csv").find(",\"'=1+1\","), std::string::npos);
  const char* same =
      "import json, sys, yaml; sys.exit(json.load(open(sys.argv[1])) != yaml.safe_load(open(sys.argv[2])))";
  const auto out = folder.path() / "out";
  EXPECT_EQ(run_program({"/usr/bin/python3", "-c", same, out / "result.json", out / "result.yaml"}).exit_code, 0);
}

TEST_F(RunCommand, ListsAnUnreadKeyAndParamsSaysWhereEachValueCameFrom) {
  const auto file = folder.write("p.yaml", R"(controller_server:
  ros__parameters:
    controller_frequency: 25
    goal_checker: {xy_goal_tolerence: 0.05})");
  const std::string warned = run("params: p.yaml", {"--goal", "1,0"}).err;
  EXPECT_NE(warned.find("'controller_server.goal_checker.xy_goal_tolerence'"), std::string::npos) << warned;
  EXPECT_NE(warned.find("did you mean 'xy_goal_tolerance'"), std::string::npos);

  std::string printed = run_wend({"params", "--params", file, "--set", "amcl.max_beams=33"}).out;
  std::erase(printed, ' ');
  EXPECT_NE(printed.find("controller_server.controller_frequency:25#" + file.native() + ":3"), std::string::npos);
  EXPECT_NE(printed.find("amcl.max_beams:33#--set"), std::string::npos);
  EXPECT_NE(printed.find("amcl.alpha1:0.2#default"), std::string::npos);
}

TEST_F(RunCommand, WithNoOtherFileItDrivesTheDemo) {
  EXPECT_EQ(run_wend({"run", "--out", folder.path() / "out"}).exit_code, 0);
  EXPECT_EQ(result()["summary"]["reached"], 12);
  EXPECT_NEAR(result()["summary"]["total_distance"].get<double>(), 250, 15);
}

TEST_F(RunCommand, EveryUsersParameterFileWithNoForeignPluginDrivesRoundAnObstacle) {
  WEND_SKIP_WITHOUT_REFERENCE_DATA();
  write_room(folder, "hall", {-4, -5, 10, 5}, {{2.7, -0.5, 3.3, 0.5}, {8, 3, 10, 5}});
  const auto files = reference_data() / "data/nav2_files";
  const std::string expected = read_text(files / "expected.tsv").value();
  int driven = 0;
  for (const std::string_view line : split(expected, '\n')) {
    const auto cells = split(line, '\t');
    if (cells.size() < 3 || cells[1] != "params" || !cells[2].empty()) continue;
    const Finished ran =
        run("", {"--map", folder.path() / "hall.yaml", "--params", files / cells[0], "--goal", "6,0,0"});
    EXPECT_EQ(ran.exit_code, 0) << cells[0] << "\n" << ran.out;
    ++driven;
  }
  EXPECT_EQ(driven, 25);
}

}  // namespace
}  // namespace wend::test
