#include "wend/control/give_way.hpp"

#include <array>

#include "wend/control/path_shape.hpp"

namespace wend::control {
namespace {

constexpr int kForesightSteps = 15;
constexpr double kTouching = 0.03;     // m; what a mover's outline may be wrong by
constexpr double kElbowRoom = 0.05;    // m
constexpr double kHardBraking = 0.95;  // of the drive's deceleration

Twist scaled(const Twist& twist, double share) { return {twist.vx * share, twist.vy * share, twist.w * share}; }

}  // namespace

/// Where the robot will drive in the time foreseen: along the path, as far beside it as it is now.
struct GiveWay::Course {
  static constexpr int kLegs = 12;

  Course(const Input& input, double top_mps, double duration_s)
      : cruise_mps(top_mps), length_m(std::min(top_mps * duration_s, input.distance_to_stop_m)) {
    const Vec2 offset = input.pose.position() - input.path.front().position();
    for (int i = 0; i <= kLegs; ++i) points[i] = pose_along(input.path, length_m * i / kLegs).position() + offset;
  }

  [[nodiscard]] Vec2 at(double along_m) const {
    const double legs = along_m / length_m * kLegs;
    const int leg = std::min(static_cast<int>(legs), kLegs - 1);
    return points[leg] + (points[leg + 1] - points[leg]) * (legs - leg);
  }

  [[nodiscard]] Vec2 direction_at(double along_m) const {
    const int leg = std::min(static_cast<int>(along_m / length_m * kLegs), kLegs - 1);
    return (points[leg + 1] - points[leg]) * (kLegs / length_m);
  }

  double cruise_mps;
  double length_m;
  std::array<Vec2, kLegs + 1> points;
};

GiveWay::GiveWay(const params::Section& in, const Context& context)
    : robot_(context.robot),
      brakes_{kHardBraking * robot_.max_accel_mps2, context.period_s + kCommandLatency},
      scan_period_s_(1 / robot_.lidar.rate_hz),
      foresight_s_(in["wend"].extension().number(
          "foresight", 2, {0.1, 10}, "s",
          "How far ahead the robot looks for movers that will cross its path, to wait short of them.")),
      swerve_mps_(in["wend"].extension().number(
          "swerve_speed", 0.5, {0.01, 10}, "m/s",
          "The robot stays able to stop before a mover that swerves towards it at this speed.")) {}

Twist GiveWay::on_path(const Twist& command, const Input& input, double cruise_mps, std::span<const Lane> lanes) {
  const double top_mps = std::min({cruise_mps, robot_.max_speed_mps, input.speed_limit_mps});
  const double reach_m = top_mps * foresight_s_ + robot_.footprint.circumscribed_radius() + kElbowRoom;
  near_.clear();
  for (const Mover& mover : input.movers) {
    const double off_m = distance_to_segment(input.pose.position(), mover.centre, mover.centre_after(foresight_s_));
    if (off_m < reach_m + mover.radius_m) near_.push_back(mover);
  }
  double share = 1;
  if (!near_.empty() && speed(command) > 0 && top_mps > 0 && input.distance_to_stop_m > 0) {
    const double wait_m = distance_to_wait(Course(input, top_mps, foresight_s_), speed(input.last_command));
    if (std::isfinite(wait_m)) share = std::min(1.0, brakes_.speed_within(wait_m) / speed(command));
  }
  Twist allowed = wary(scaled(command, share), input.pose, input.movers);
  const bool waiting = speed(allowed) < std::min(speed(command), 0.02) && speed(input.velocity) < 0.2;
  if (waiting) allowed = {.w = glance(input, lanes)};
  return allowed;
}

Twist GiveWay::wary(const Twist& command, const Pose& pose, std::span<const Mover> movers) const {
  const Footprint& body = robot_.footprint;
  const double swing_mps = body.is_circle() ? 0 : std::abs(command.w) * body.circumscribed_radius();
  const double body_mps = std::max(speed(command), swing_mps);
  if (movers.empty() || !(body_mps > 0)) return command;
  const Transform robot(pose);
  double allowed_mps = body_mps;
  for (const Mover& mover : movers) {
    const Vec2 centre = robot.to_local(mover.centre);
    const double ahead = dot(centre, {command.vx, command.vy}) / std::max(norm(centre) * body_mps, 1e-9);
    allowed_mps = std::min(
        allowed_mps, wary_speed(mover, mover.centre - pose.position(), body.gap_to(centre) - mover.radius_m, ahead));
  }
  return scaled(command, allowed_mps / body_mps);
}

// The speed v at which the gap is just used up by the mover's walk while the robot stops, plus the robot's own way:
// walk * (delay + v / decel) + ahead * (v * delay + v^2 / (2 * decel)).
double GiveWay::wary_speed(const Mover& mover, Vec2 to_mover, double gap_m, double ahead) const {
  ahead = std::max(ahead, 0.0);
  const auto speed_for = [&](double walk_mps, double delay_s) {
    const double spare_m = gap_m - kTouching - walk_mps * delay_s;
    if (spare_m <= 0) return 0.0;
    const double linear_s = walk_mps / brakes_.decel + ahead * delay_s;
    return 2 * spare_m / (linear_s + std::sqrt(linear_s * linear_s + 2 * ahead * spare_m / brakes_.decel));
  };
  const double closing_mps = -dot(mover.velocity, to_mover) / std::max(norm(to_mover), 1e-9);
  // A swerve or a turn shows only in the next scan.
  const double if_it_turns = speed_for(std::max(swerve_mps_, -closing_mps), brakes_.delay_s + scan_period_s_);
  return closing_mps > swerve_mps_ ? std::min(if_it_turns, speed_for(closing_mps, brakes_.delay_s)) : if_it_turns;
}

double GiveWay::glance(const Input& input, std::span<const Lane> lanes) const {
  constexpr double kWidestGlance = 0.7;  // rad off the path; pure pursuit drives off from that without a turn
  constexpr double kLookBack = 0.8;      // m along the lane
  constexpr double kGlanceS = 1.3;       // to each side, if both need watching
  constexpr double kWellInView = 0.3;    // rad
  if (robot_.is_car() || !robot_.footprint.is_circle() || robot_.lidar.fov_rad > 2 * kPi - 2 * kWellInView) return 0;
  const Vec2 here = input.pose.position();
  const double way_rad = input.pose.yaw + bearing(input.pose, pose_along(input.path, 0.6).position());
  const Pose lidar = Pose{here.x, here.y, way_rad} * robot_.lidar.mount;
  double left_rad = 0;
  double right_rad = 0;
  for (const Lane& lane : lanes) {
    if (!lane.holds(here, robot_.footprint.radius()) || dot(lane.point - here, unit_vector(way_rad)) > 0) continue;
    const Vec2 abeam = lane.point + lane.direction * dot(here - lane.point, lane.direction);
    const Vec2 behind = abeam - lane.direction * std::copysign(kLookBack, dot(lane.direction, unit_vector(way_rad)));
    const double off_rad = bearing(lidar, behind);
    const double hidden_rad = std::abs(off_rad) - robot_.lidar.fov_rad / 2 + kWellInView;
    double& side_rad = off_rad > 0 ? left_rad : right_rad;
    side_rad = std::max(side_rad, hidden_rad);
  }
  if (left_rad == 0 && right_rad == 0) return 0;
  const bool leftwards = right_rad == 0 || (left_rad > 0 && std::fmod(input.time_s, 2 * kGlanceS) < kGlanceS);
  const double turn_rad = leftwards ? left_rad : -right_rad;
  const double to_go_rad = wrap_angle(way_rad + std::clamp(turn_rad, -kWidestGlance, kWidestGlance) - input.pose.yaw);
  return std::clamp(4 * to_go_rad, -robot_.max_turn_rate_radps, robot_.max_turn_rate_radps);
}

// Infinite if the way is clear, and also if no place on it is, as when somebody walks down the path towards the robot.
double GiveWay::distance_to_wait(const Course& course, double speed_mps) const {
  if (stays_clear(course, speed_mps, course.length_m)) return HUGE_VAL;
  for (int leg = Course::kLegs - 1; leg >= 0; --leg) {
    const double stop_m = course.length_m * leg / Course::kLegs;
    if (stays_clear(course, speed_mps, stop_m)) return stop_m;
  }
  return HUGE_VAL;
}

// Plays the next seconds through, with the robot as wary as it will then be.
bool GiveWay::stays_clear(const Course& course, double speed_mps, double stop_m) const {
  const double step_s = foresight_s_ / kForesightSteps;
  const double change_mps = robot_.max_accel_mps2 * step_s;
  double along_m = 0;
  for (int step = 0; step <= kForesightSteps; ++step) {
    const Vec2 robot = course.at(std::min(along_m, course.length_m));
    const Vec2 way = course.direction_at(std::min(along_m, course.length_m));
    double allowed_mps = std::min(course.cruise_mps, brakes_.speed_within(stop_m - along_m));
    for (const Mover& mover : near_) {
      const Vec2 offset = mover.centre_after(step * step_s) - robot;
      const double gap_m = norm(offset) - mover.radius_m - robot_.footprint.circumscribed_radius();
      if (gap_m < kElbowRoom && dot(offset, mover.velocity) < 0) return false;
      allowed_mps =
          std::min(allowed_mps, wary_speed(mover, offset, gap_m, dot(offset, way) / std::max(norm(offset), 1e-9)));
    }
    const double next_mps = std::clamp(allowed_mps, speed_mps - change_mps, speed_mps + change_mps);
    along_m += (speed_mps + next_mps) / 2 * step_s;
    speed_mps = next_mps;
  }
  return true;
}

}  // namespace wend::control
