#include "wend/navigator/navigator.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "support/files.hpp"
#include "wend/navigator/defaults.hpp"

namespace wend::navigator {
namespace {

Setup usual_setup() {
  Setup setup;
  setup.settings = default_settings(setup.robot).value();
  return setup;
}

/// Perfect wheels on an empty floor.
struct Rover {
  explicit Rover(const Setup& setup = usual_setup()) : navigator(Navigator::create(setup).value()) {
    scan.ranges.assign(360, std::numeric_limits<float>::infinity());
    navigator.set_pose({});
  }

  void drive_for(double duration_s) {
    for (long step = std::lround(duration_s / 0.05); step > 0; --step) {
      if (wheels_report) odometry.time_s = time_s;
      scan.time_s = time_s;
      odometry.velocity = navigator.step(time_s, odometry, lidar_reports ? &scan : nullptr);
      odometry.pose = advance(odometry.pose, odometry.velocity, 0.05);
      time_s += 0.05;
    }
  }
  [[nodiscard]] Status status() const { return navigator.progress().status; }
  [[nodiscard]] std::string hold() const { return navigator.progress().hold.value_or(Failure{}).cause; }

  Navigator navigator;
  double time_s = 1000;
  Odometry odometry;
  LaserScan scan{.first_angle = -kPi, .angle_step = radians(1), .min_range_m = 0.05F, .max_range_m = 10};
  bool wheels_report = true;
  bool lidar_reports = true;
};

TEST(Navigator, DrivesInTheMapsFrameWhereverOdometryBegan) {
  Rover rover;
  rover.odometry.pose = {5, 5, kPi / 2};
  rover.navigator.navigate({{{2, 0, 0}}});
  rover.drive_for(10);
  EXPECT_EQ(rover.status(), Status::kSucceeded);
  EXPECT_LT(distance(rover.odometry.pose, {5, 7}), 0.1);
}

TEST(Navigator, StopsWithinHalfASecondOfLosingASenseAndGoesOnWhenItReturns) {
  for (const auto& [sense, word] : {std::pair{&Rover::lidar_reports, "lidar"}, {&Rover::wheels_report, "odometry"}}) {
    Rover rover;
    rover.navigator.navigate({{{3, 0, 0}}});
    rover.drive_for(2);
    ASSERT_GT(rover.odometry.velocity.vx, 0.3);
    rover.*sense = false;
    rover.drive_for(0.5);
    EXPECT_EQ(rover.odometry.velocity, Twist{});
    EXPECT_NE(rover.hold().find(word), std::string::npos) << rover.hold();
    rover.drive_for(30);
    rover.*sense = true;
    rover.drive_for(10);
    EXPECT_EQ(rover.status(), Status::kSucceeded);
    EXPECT_EQ(rover.navigator.progress().recoveries, 0);
  }
}

TEST(Navigator, StopsWhenTheClockJumpsOrEveryBeamIsFaulty) {
  Rover rover;
  rover.navigator.navigate({{{9, 0, 0}}});
  for (const double jump_s : {-500.0, 500.0}) {
    rover.drive_for(2);
    ASSERT_GT(rover.odometry.velocity.vx, 0.3);
    rover.time_s += jump_s;
    EXPECT_EQ(rover.navigator.step(rover.time_s, rover.odometry, nullptr), Twist{});
    EXPECT_NE(rover.hold().find("clock"), std::string::npos);
  }
  rover.drive_for(1);
  rover.scan.ranges.assign(360, std::nanf(""));
  rover.drive_for(0.5);
  EXPECT_EQ(rover.odometry.velocity, Twist{});
}

TEST(Navigator, ANewGoalTakesOverWithoutAStop) {
  Rover rover;
  rover.navigator.navigate({{{3, 0, 0}}});
  rover.drive_for(2);
  rover.navigator.navigate({{{5, 0, 0}}});
  for (int step = 0; step < 20; ++step) {
    rover.drive_for(0.05);
    EXPECT_GT(rover.odometry.velocity.vx, 0.3);
  }
  rover.drive_for(12);
  EXPECT_LT(distance(rover.odometry.pose, {5, 0}), 0.1);
}

TEST(Navigator, TeleoperationEndsWhenItsCommandsStop) {
  Rover rover;
  rover.navigator.teleoperate({0.3, 0, 0});
  rover.drive_for(0.45);
  EXPECT_NEAR(rover.odometry.velocity.vx, 0.3, 1e-9);
  rover.drive_for(0.45);
  EXPECT_EQ(rover.odometry.velocity, Twist{});
  EXPECT_EQ(rover.status(), Status::kIdle);
}

TEST(Navigator, AGoalThatIsNotFiniteFailsWithNoMotion) {
  Rover rover;
  rover.navigator.navigate({{{std::nan(""), 0, 0}}});
  rover.drive_for(1);
  EXPECT_EQ(rover.status(), Status::kFailed);
  EXPECT_EQ(rover.odometry.pose, Pose{});
}

TEST(Navigator, WaitsForPlansThatAnExecutorMakes) {
  std::vector<std::function<void()>> jobs;
  navigator::Setup setup = usual_setup();
  setup.executor = [&](std::function<void()> job) { jobs.push_back(std::move(job)); };
  Rover rover(setup);
  rover.navigator.navigate({{{2, 0, 0}}});
  rover.drive_for(0.5);
  EXPECT_EQ(rover.odometry.pose, Pose{});
  for (int round = 0; round < 40; ++round) {
    for (const auto& job : std::exchange(jobs, {})) job();
    rover.drive_for(0.3);
  }
  EXPECT_EQ(rover.status(), Status::kSucceeded);
}

TEST(Navigator, RefusesOnlyThePluginsThatItNeeds) {
  navigator::Setup setup = usual_setup();
  ASSERT_TRUE(setup.settings.set("planner_server.planner_plugins", "[GridBased, Mine]"));
  ASSERT_TRUE(setup.settings.set("planner_server.Mine.plugin", "my::Planner"));
  EXPECT_TRUE(Navigator::create(setup));
  ASSERT_TRUE(setup.settings.set("planner_server.GridBased.plugin", "nav2_navfn_planner/NavfnPlaner"));
  EXPECT_NE(to_string(Navigator::create(setup).error()).find("NavfnPlanner"), std::string::npos);
}

TEST(Navigator, FindsATreeOfSomeoneElsesDiskBesideTheParameters) {
  const test::TempFolder folder;
  folder.write("mine.xml", R"(<root><BehaviorTree ID="a"><AlwaysFailure/></BehaviorTree></root>)");
  navigator::Setup setup = usual_setup();
  ASSERT_TRUE(setup.settings.merge_file(
      folder.write("p.yaml", "bt_navigator: {ros__parameters: {default_nav_to_pose_bt_xml: /home/x/ws/mine.xml}}")));
  Rover rover(setup);
  rover.navigator.navigate({{{2, 0, 0}}});
  rover.drive_for(0.1);
  EXPECT_EQ(rover.status(), Status::kFailed);
}

}  // namespace
}  // namespace wend::navigator
