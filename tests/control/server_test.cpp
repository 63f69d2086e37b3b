#include "support/property.hpp"
#include "track.hpp"
#include "wend/control/braking.hpp"

namespace wend::control::track {
namespace {

const std::string kPursuer = "FollowPath: {plugin: " + kPurePursuit + "}";

std::string slow_turner(const std::string& progress_checker) {
  return "FollowPath: {plugin: " + kPurePursuit + ", rotate_to_heading_angular_vel: 0.2}," +
         "progress_checker: {plugin: nav2_controller::" + progress_checker + "}";
}

TEST(ProgressChecker, CountsASlowTurnButNotLockedWheels) {
  Track track{.server = slow_turner("PoseProgressChecker"), .start = {0, 0, kPi}};
  EXPECT_TRUE(arrived(track.follow(polyline({{0, 0}, {3, 0}}, 0))));
  track.wheels_locked = true;
  const Drive locked = track.follow(polyline({{0, 0}, {3, 0}}, 0));
  ASSERT_TRUE(locked.failure);
  EXPECT_EQ(locked.failure->code, FailureCode::kNoProgress);
  EXPECT_TRUE(locked.time_s >= 10 && locked.time_s <= 11) << locked.time_s;
}

TEST(ProgressChecker, WarnsWhenAHalfTurnOutlastsTheAllowance) {
  const auto warnings = [](const std::string& server) {
    const params::Section root = settings(server);
    const ControllerServer controllers(root["controller_server"], {}, 1, {});
    return root.diagnostics();
  };
  const Diagnostics slow = warnings(slow_turner("SimpleProgressChecker"));
  ASSERT_EQ(slow.size(), 1U);
  EXPECT_NE(slow[0].message.find("15.7 s"), std::string::npos);
  EXPECT_TRUE(warnings(slow_turner("PoseProgressChecker")).empty());
  EXPECT_TRUE(warnings(kPursuer).empty());
}

std::unique_ptr<GoalChecker> goal_checker(const std::string& name, const std::string& more = "") {
  const params::Section in = settings("check: {plugin: nav2_controller::" + name + ", " + more + "}");
  return *standard_goal_checkers().create(in["controller_server"]["check"], {}, "");
}

TEST(GoalChecker, SimpleKeepsAPositionOnlyIfStatefulAndStillNear) {
  const auto stateful = goal_checker("SimpleGoalChecker");
  EXPECT_EQ(stateful->check({0.3, 0, 0}, {}, {}), Arrival::kUnderway);
  EXPECT_EQ(stateful->check({0.2, 0, 1}, {}, {}), Arrival::kInPosition);
  EXPECT_EQ(stateful->check({0.3, 0, 0.2}, {}, {}), Arrival::kArrived);
  EXPECT_EQ(stateful->check({0.6, 0, 0.2}, {}, {}), Arrival::kUnderway);
  const auto forgetful = goal_checker("SimpleGoalChecker", "stateful: false");
  EXPECT_EQ(forgetful->check({0.2, 0, 1}, {}, {}), Arrival::kInPosition);
  EXPECT_EQ(forgetful->check({0.3, 0, 0}, {}, {}), Arrival::kUnderway);
}

TEST(GoalChecker, EachAsksForWhatItsNameSays) {
  EXPECT_EQ(goal_checker("PositionGoalChecker")->check({0.2, 0, 3}, {}, {}), Arrival::kArrived);
  EXPECT_EQ(goal_checker("StoppedGoalChecker")->check({}, {0.3, 0, 0}, {}), Arrival::kInPosition);
  EXPECT_EQ(goal_checker("StoppedGoalChecker")->check({}, {0.2, 0, 0.2}, {}), Arrival::kArrived);
  EXPECT_EQ(goal_checker("SimpleGoalChecker")->check({0, 0, 2}, {}, {{}, true}), Arrival::kArrived);
  EXPECT_EQ(goal_checker("SimpleGoalChecker", "symmetric_yaw_tolerance: true")->check({0, 0, 3}, {}, {}),
            Arrival::kArrived);
}

TEST(ControllerServer, UsesTheControllerAndGoalCheckerThatAreNamed) {
  Track track{.server =
                  kPursuer + ", spare_controllers: [Slow], Slow: {plugin: " + kPurePursuit +
                  ", desired_linear_vel: 0.1}, goal_checker_plugins: [rough, fine], fine: {xy_goal_tolerance: 0.01}"};
  const Path path = polyline({{0, 0}, {2, 0}}, 0);
  const Drive usual = track.follow(path);
  EXPECT_LT(usual.time_s, 5);
  EXPECT_LT(usual.rest.x, 1.9);
  track.choice = {"Slow", "fine"};
  const Drive chosen = track.follow(path);
  EXPECT_GT(chosen.time_s, 20);
  EXPECT_NEAR(chosen.rest.x, 2, 0.01);

  track.choice = {"Slwo"};
  const Drive mistyped = track.follow(path);
  ASSERT_TRUE(mistyped.failure);
  EXPECT_EQ(mistyped.failure->cause, "there is no controller named 'Slwo', only FollowPath, Slow");
}

TEST(ControllerServer, RefusesPathsThatCannotBeDriven) {
  const Track track{.server = kPursuer};
  for (const Path& path : {Path{}, Path{{}, {NAN, 0, 0}}, Path{{}, {1e300, 0, 0}}}) {
    const Drive drive = track.follow(path);
    ASSERT_TRUE(drive.failure);
    EXPECT_EQ(drive.failure->code, FailureCode::kInvalidPath);
  }
}

TEST(ControllerServer, SendsZerosForANaNUntilItsPatienceEnds) {
  struct Broken : Controller {
    Broken(const params::Section& /*in*/, const Context& /*context*/) {}
    Outcome<Twist> compute(const Input& /*input*/) override { return Twist{0.5, 0, NAN}; }
  };
  Track track{.server = "failure_tolerance: 0.5, FollowPath: {plugin: Broken}"};
  track.registries.controllers.add<Broken>("Broken");
  const Drive drive = track.follow(polyline({{0, 0}, {2, 0}}, 0));
  ASSERT_TRUE(drive.failure);
  EXPECT_EQ(drive.failure->code, FailureCode::kNoSafeCommand);
  EXPECT_NEAR(drive.time_s, 0.5, 0.051);
  for (const Sample& sample : drive.samples) EXPECT_EQ(sample.command, Twist{});
}

TEST(Brakes, SpeedWithinUndoesStoppingDistance) {
  EXPECT_DOUBLE_EQ((Brakes{2, 0.1}.stopping_distance(-1)), 0.35);
  test::for_all([] {
    const Brakes brakes{test::any_real(0.1, 5), test::any_real(0, 0.5)};
    const double speed_mps = test::any_real(0, 3);
    return std::abs(brakes.speed_within(brakes.stopping_distance(speed_mps)) - speed_mps) < 1e-9;
  });
}

VelocitySmoother smoother_of(const std::string& text, const Robot& robot = {}) {
  return {settings("smoother: {" + text + "}")["controller_server"]["smoother"], robot};
}

TEST(VelocitySmoother, BoundsSpeedAndChange) {
  const VelocitySmoother smoother =
      smoother_of("max_velocity: [0.3, 0, 5], max_accel: [1, 0, 2], max_decel: [-0.5, 0, -2]");
  EXPECT_EQ(smoother.smooth({1, 1, 1}, {}, {}, 0.1), (Twist{0.1, 0, 0.2}));
  EXPECT_EQ(smoother.smooth({1, 0, 3}, {0.3, 0, 1}, {}, 0.1), (Twist{0.3, 0, 1}));
  EXPECT_DOUBLE_EQ(smoother.smooth({NAN, 0, 0}, {0.3, 0, 0}, {}, 0.1).vx, 0.25);
  EXPECT_DOUBLE_EQ(smoother.limited_robot().max_accel_mps2, 0.5);
}

TEST(VelocitySmoother, ScalesTogetherCrossesADeadBandAndClosesTheLoop) {
  const Twist scaled = smoother_of("scale_velocities: true, max_accel: [1, 0, 3]").smooth({1, 0, 0.5}, {}, {}, 0.1);
  EXPECT_NEAR(scaled.w, 0.05, 1e-12);
  const VelocitySmoother dead = smoother_of("deadband_velocity: [0.1, 0, 0], max_accel: [0.2, 0, 1]");
  EXPECT_EQ(dead.smooth({0.05, 0, 0}, {}, {}, 0.05).vx, 0);
  EXPECT_EQ(dead.smooth({0.5, 0, 0}, {}, {}, 0.05).vx, 0.1);
  EXPECT_DOUBLE_EQ(smoother_of("feedback: CLOSED_LOOP").smooth({1, 0, 0}, {1, 0, 0}, {0.2, 0, 0}, 0.1).vx, 0.4);
}

TEST(VelocitySmoother, KeepsACarOnItsArc) {
  const VelocitySmoother smoother = smoother_of("", car(0.4, 0.34));
  test::for_all([&] {
    const double gear = test::any_int(0, 1) == 0 ? -1 : 1;
    const double curvature = test::any_real(-2.9, 2.9);
    const double wanted_mps = gear * test::any_real(0.01, 1);
    const Twist next =
        smoother.smooth({wanted_mps, 0, wanted_mps * curvature}, {gear * test::any_real(0, 1), 0, 0}, {}, 0.05);
    return std::abs(next.w / next.vx - curvature) < 1e-9;
  });
}

}  // namespace
}  // namespace wend::control::track
