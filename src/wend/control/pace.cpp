#include "wend/control/pace.hpp"

#include <fmt/core.h>

#include <array>

#include "wend/base/try.hpp"
#include "wend/control/path_shape.hpp"

namespace wend::control {
namespace {

constexpr double kCrawl = 0.01;         // m/s; enough to make a car steer
constexpr double kLeastRoom = 0.2;      // m; nearer to an obstacle than this, a recovery would have no room
constexpr double kGrazingSpeed = 0.2;   // m/s past an obstacle with no gap to spare
constexpr double kSpeedPerGap = 10;     // m/s more for each metre of gap
constexpr double kCuspShortfall = 0.1;  // m by which a cusp may be cut short for an obstacle

Twist twist_of(const Wish& wish) {
  return {.vx = wish.reverse ? -wish.speed_mps : wish.speed_mps, .w = wish.speed_mps * wish.curvature};
}

Room room_for(const Wish& wish, const Input& input, double length_m) {
  const Obstacles obstacles(input, length_m);
  if (!wish.on_path) return obstacles.along_arc(twist_of(wish), length_m / wish.speed_mps);

  // The robot's error from the path fades as it drives on.
  constexpr double kFadeLength = 0.5;
  const Pose error = between(input.path.front(), input.pose);
  std::array<Pose, 12> course;
  const double step_m = length_m / course.size();
  for (std::size_t i = 0; i < course.size(); ++i) {
    const double along_m = step_m * (i + 1);
    course[i] = pose_along(input.path, along_m) * interpolate({}, error, std::exp(-along_m / kFadeLength));
  }
  return obstacles.along_course(course, step_m / wish.speed_mps);
}

tl::unexpected<Failure> missed_goal(const Input& input) {
  return fail(FailureCode::kNoSafeCommand,
              fmt::format("the car ended its path {:.2f} m and {:.2f} rad from the goal",
                          distance(input.pose, input.stop), std::abs(wrap_angle(input.stop.yaw - input.pose.yaw))));
}

}  // namespace

Pace::Pace(const Context& context, const Limits& limits)
    : robot_(context.robot), period_s_(context.period_s), check_obstacles_(limits.check_obstacles) {
  robot_.max_turn_rate_radps = std::min(robot_.max_turn_rate_radps, limits.turn_rate_radps);
  robot_.max_accel_mps2 = std::min(robot_.max_accel_mps2, limits.decel_mps2);
  brakes_ = travel_brakes(robot_, period_s_);
}

Outcome<Twist> Pace::drive(Wish wish, const Input& input) {
  if (robot_.is_car()) {
    if (input.stop_is_goal && input.distance_to_stop_m < 0.002) {
      return speed(input.velocity) > kCrawl ? Outcome<Twist>{} : missed_goal(input);
    }
    const double tightest = 1 / robot_.min_turning_radius();
    wish.curvature = std::clamp(wish.curvature, -tightest, tightest);
    wish.speed_mps = std::min(wish.speed_mps, speed_for_steering(wish, input));
  }
  // Asking for much more speed than the robot can soon have would make it turn tighter than the arc meanwhile.
  const double soon_mps = std::abs(input.last_command.vx) + robot_.max_accel_mps2 * std::max(period_s_, 0.2);
  wish.speed_mps = std::min({wish.speed_mps, soon_mps, robot_.max_speed_mps, input.speed_limit_mps,
                             robot_.max_turn_rate_radps / std::max(std::abs(wish.curvature), 1e-9),
                             std::max(brakes_.speed_within(input.distance_to_stop_m), kCrawl)});
  if (!(wish.speed_mps > 0)) return Twist{};
  wish.speed_mps = speed_for_bends(input, wish.speed_mps);
  if (!robot_.is_car()) wish.speed_mps = std::min(wish.speed_mps, speed_for_swing(wish, input));
  if (!check_obstacles_) return twist_of(wish);

  WEND_TRY(wish.speed_mps, speed_for_obstacles(wish, input));
  const bool safe = robot_.is_car() || at_rest(input) || can_stop_after(twist_of(wish), input);
  return safe ? twist_of(wish) : Twist{};
}

bool Pace::is_free(const Wish& wish, const Input& input) const {
  const double length_m = std::min(wish.look_m, input.distance_to_stop_m);
  return !check_obstacles_ || !(wish.speed_mps > 0 && length_m > 0) || !room_for(wish, input, length_m).blocked();
}

// Bends are measured over chords long enough to hide a grid planner's steps.
double Pace::speed_for_bends(const Input& input, double speed_mps) const {
  constexpr double kChord = 0.4;
  const double end_m = std::min(brakes_.stopping_distance(speed_mps) + kChord, input.distance_to_stop_m - 2 * kChord);
  for (double along_m = 0; along_m < end_m;) {
    const Vec2 middle = pose_along(input.path, along_m + kChord).position();
    const Vec2 in = middle - pose_along(input.path, along_m).position();
    const Vec2 out = pose_along(input.path, along_m + 2 * kChord).position() - middle;
    const double curvature = std::max(std::abs(std::atan2(cross(in, out), dot(in, out))) / kChord, 1e-9);
    const double bend_mps = std::min(robot_.max_turn_rate_radps / curvature, std::sqrt(brakes_.decel / curvature));
    speed_mps = std::min(speed_mps, brakes_.speed_within(along_m + kChord / 2, bend_mps));
    along_m += kChord / 2;
  }
  return speed_mps;
}

// Slow enough that the heading goes little astray before the wheels are round; a wide-turning car takes longer to mend
// it.
double Pace::speed_for_steering(const Wish& wish, const Input& input) {
  const double heading_lost_rad = 0.005 / robot_.min_turning_radius();
  const double swing_rad = robot_.max_steering_rate_radps * period_s_;
  steering_rad_ +=
      std::clamp(steering_angle(robot_, input.last_command, steering_rad_) - steering_rad_, -swing_rad, swing_rad);
  const double wanted_rad = steering_angle(robot_, twist_of(wish), steering_rad_);
  const double swing_s = std::abs(wanted_rad - steering_rad_) / robot_.max_steering_rate_radps;
  const double curvature_gap = std::abs(std::tan(wanted_rad) - std::tan(steering_rad_)) / robot_.wheelbase_m;
  return std::max(kCrawl, 2 * heading_lost_rad / std::max(curvature_gap * swing_s, 1e-9));
}

// A body that is turning at another rate than the arc's strays from it until the rate has changed.
double Pace::speed_for_swing(const Wish& wish, const Input& input) const {
  constexpr double kSidewaysDrift = 0.15;  // m/s
  const double lost_rad = turn_brakes(robot_, period_s_).stopping_distance(input.last_command.w - twist_of(wish).w);
  return std::max(kGrazingSpeed, kSidewaysDrift / std::max(lost_rad, 1e-9));
}

// The course that the body really takes from its present velocity, if this command is followed by a stop.
bool Pace::can_stop_after(const Twist& command, const Input& input) const {
  std::array<Pose, 10> course;
  const double top_mps = std::max(std::abs(command.vx), std::abs(input.velocity.vx));
  const double step_s = (brakes_.delay_s + top_mps / robot_.max_accel_mps2) / course.size();
  const auto towards = [&](double from, double to, double rate) {
    return std::clamp(to, from - rate * step_s, from + rate * step_s);
  };
  Pose pose = input.pose;
  Twist velocity = input.velocity;
  for (std::size_t i = 0; i < course.size(); ++i) {
    const bool obeying = step_s * i < brakes_.delay_s;
    const double vx = towards(velocity.vx, obeying ? command.vx : 0, robot_.max_accel_mps2);
    const double on_arc_w = velocity.vx != 0 ? velocity.w * vx / velocity.vx : 0;
    velocity = {vx, 0, towards(velocity.w, obeying ? command.w : on_arc_w, robot_.max_turn_accel_radps2)};
    course[i] = pose = advance(pose, velocity, step_s);
  }
  return !Obstacles(input, brakes_.stopping_distance(top_mps)).along_course(course, step_s).blocked();
}

Outcome<double> Pace::speed_for_obstacles(const Wish& wish, const Input& input) const {
  const double stopping_m = brakes_.stopping_distance(std::max(wish.speed_mps, speed(input.velocity)));
  const double length_m = std::min(std::max(wish.look_m, stopping_m + kLeastRoom / 2), input.distance_to_stop_m);
  if (!(length_m > 0)) return wish.speed_mps;
  const Room room = room_for(wish, input, length_m);
  double speed_mps = wish.speed_mps;
  if (room.least_gap_m < 0.99 * Obstacles::kAmpleGap) {
    speed_mps = std::min(speed_mps, kGrazingSpeed + kSpeedPerGap * room.least_gap_m);
  }
  if (!room.blocked()) return speed_mps;

  const double free_m = room.free_s * wish.speed_mps;
  const double shortfall_m = input.stop_is_goal ? input.tolerance.position_m : kCuspShortfall;
  const bool near_enough = free_m + shortfall_m > input.distance_to_stop_m && (free_m > 0 || !input.stop_is_goal);
  if (near_enough) return std::min(speed_mps, brakes_.speed_within(free_m));
  if (free_m >= kLeastRoom) return std::min(speed_mps, brakes_.speed_within(free_m - kLeastRoom / 2));
  return fail(FailureCode::kCollisionAhead,
              fmt::format("an obstacle blocks the way {:.2f} m {}", free_m, wish.reverse ? "behind" : "ahead"));
}

}  // namespace wend::control
