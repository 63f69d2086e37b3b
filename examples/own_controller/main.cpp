// Registers a controller of its own, and steps a navigator on an empty floor until it arrives.
#include <algorithm>
#include <cstdio>
#include <limits>
#include <wend/navigator/defaults.hpp>
#include <wend/navigator/navigator.hpp>

namespace {

using wend::navigator::Navigator;
using wend::navigator::Status;

/// Steers for a pose a little way along the path.
class Carrot final : public wend::control::Controller {
 public:
  Carrot(const wend::params::Section& in, const wend::control::Context& /*context*/)
      : speed_mps_(in.number("speed", 0.3, wend::kPositive, "m/s", "How fast to drive.")) {}

  wend::Outcome<wend::Twist> compute(const wend::control::Input& input) override {
    const wend::Pose& carrot = input.path[std::min<std::size_t>(8, input.path.size() - 1)];
    if (input.costmap.collides(carrot)) return wend::fail(wend::FailureCode::kCollisionAhead, "the way is blocked");
    const double off_rad = wend::bearing(input.pose, carrot.position());
    const double speed_mps = std::min({speed_mps_, input.speed_limit_mps, input.distance_to_stop_m});
    return wend::Twist{.vx = speed_mps * std::max(0.0, std::cos(off_rad)), .w = 2 * off_rad};
  }

 private:
  double speed_mps_;
};

wend::Result<Navigator> make_navigator() {
  wend::navigator::Setup setup;
  setup.plugins.controllers.add<Carrot>("my::Carrot");
  setup.settings = wend::navigator::default_settings(setup.robot).value();
  return setup.settings.set("controller_server.FollowPath.plugin", "my::Carrot").and_then([&] {
    return Navigator::create(setup);
  });
}

}  // namespace

int main() {
  auto navigator = make_navigator();
  if (!navigator) {
    std::puts(to_string(navigator.error()).c_str());
    return 2;
  }
  navigator->set_pose({0, 0, 0});
  navigator->navigate({{.pose = {3, 1, 0}, .any_heading = true}});

  // In place of a robot: perfect wheels, and a lidar that sees nothing.
  wend::Odometry odometry;
  wend::LaserScan scan{.first_angle = -wend::kPi, .angle_step = wend::radians(1), .max_range_m = 10};
  scan.ranges.assign(360, std::numeric_limits<float>::infinity());
  while (navigator->progress().status == Status::kNavigating && odometry.time_s < 60) {
    scan.time_s = odometry.time_s;
    odometry.velocity = navigator->step(odometry.time_s, odometry, &scan);
    odometry.pose = advance(odometry.pose, odometry.velocity, navigator->period_s());
    odometry.time_s += navigator->period_s();
  }
  std::printf("at (%.2f, %.2f) after %.1f s\n", odometry.pose.x, odometry.pose.y, odometry.time_s);
  return navigator->progress().status == Status::kSucceeded ? 0 : 1;
}
