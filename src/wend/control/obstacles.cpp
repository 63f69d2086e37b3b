#include "wend/control/obstacles.hpp"

#include <algorithm>

namespace wend::control {
namespace {

constexpr double kFinestLook = 0.015;  // m that the body moves between two looks
constexpr double kRipple = 0.003;      // m by which the gap to a row of cells varies along a straight wall

}  // namespace

Obstacles::Obstacles(const Input& input, double reach_m) : input_(input) {
  const costmap::Costmap& costmap = input.costmap;
  const double margin_m = costmap.cell_radius();
  const double marked_gap_m = costmap.gap(input.pose, margin_m);
  buried_ = marked_gap_m < std::min(0.0, 2 * margin_m - costmap.footprint.inscribed_radius());
  gather_unmapped(reach_m + costmap.footprint.circumscribed_radius() + kAmpleGap);

  const double gap_m = gap(input.pose, margin_m + kRipple);
  floor_m_ = std::min(margin_m, gap_m - (gap_m > margin_m * 0.75 ? kRipple : 1e-6));
}

void Obstacles::gather_unmapped(double reach_m) {
  const costmap::Costmap& costmap = input_.costmap;
  const double cell_m = costmap.frame().resolution_m;
  const Transform robot(input_.pose);
  for (const Vec2 point : input_.scan_points) {
    const Vec2 offset = point - input_.pose.position();
    if (!(dot(offset, offset) < reach_m * reach_m)) continue;
    if (!buried_ && costmap.clearance.at(point, HUGE_VALF) < 1.5 * cell_m) continue;
    if (unmapped_count_ > 0 && distance(point, unmapped_[unmapped_count_ - 1]) < costmap.cell_radius()) continue;
    if (costmap.footprint.gap_to(robot.to_local(point)) < 0) continue;  // The lidar sees the robot itself.
    if (unmapped_count_ == unmapped_.size()) {
      unmapped_count_ /= 2;
      for (std::size_t i = 0; i < unmapped_count_; ++i) unmapped_[i] = unmapped_[2 * i];
    }
    unmapped_[unmapped_count_++] = point;
  }
}

double Obstacles::gap(const Pose& pose, double enough_m) const {
  const Footprint& body = input_.costmap.footprint;
  double gap_m = buried_ ? enough_m : input_.costmap.gap(pose, enough_m);
  if (unmapped_count_ == 0) return gap_m;
  const Transform frame(pose);
  for (const Vec2 point : std::span(unmapped_).first(unmapped_count_)) {
    if (distance(point, pose.position()) - body.circumscribed_radius() >= gap_m) continue;
    gap_m = std::min(gap_m, body.gap_to(frame.to_local(point)));
  }
  return gap_m;
}

double Obstacles::body_travel(double shift, double turn) const {
  const Footprint& body = input_.costmap.footprint;
  return shift + (body.is_circle() ? 0 : std::abs(turn) * body.circumscribed_radius());
}

// No point of the body moves faster than `body_speed_mps`, so each look clears as much time as its gap allows.
template <class PoseAt>
Room Obstacles::sweep(PoseAt pose_at, double duration_s, double body_speed_mps) const {
  Room room{.least_gap_m = kAmpleGap};
  if (!(body_speed_mps > 0)) return room;
  double spare_m = 0;
  for (double time_s = 0; time_s < duration_s;) {
    const double next_s = std::min(duration_s, time_s + std::max(spare_m, kFinestLook) / body_speed_mps);
    spare_m = spare_gap(pose_at(next_s));
    if (spare_m < 0) return {time_s, room.least_gap_m};
    room.least_gap_m = std::min(room.least_gap_m, spare_m);
    time_s = next_s;
  }
  return room;
}

Room Obstacles::along_arc(const Pose& from, const Twist& twist, double duration_s) const {
  if (twist.w != 0) duration_s = std::min(duration_s, 2 * kPi / std::abs(twist.w));
  return sweep([&](double time_s) { return advance(from, twist, time_s); }, duration_s,
               body_travel(speed(twist), twist.w));
}

Room Obstacles::along_course(std::span<const Pose> poses, double step_s) const {
  const auto pose_before = [&](std::size_t step) { return step == 0 ? input_.pose : poses[step - 1]; };
  double longest_m = 0;
  for (std::size_t step = 0; step < poses.size(); ++step) {
    const Pose from = pose_before(step);
    longest_m = std::max(longest_m, body_travel(distance(from, poses[step]), wrap_angle(poses[step].yaw - from.yaw)));
  }
  const auto pose_at = [&](double time_s) {
    const auto step = std::min(static_cast<std::size_t>(time_s / step_s), poses.size() - 1);
    return interpolate(pose_before(step), poses[step], time_s / step_s - step);
  };
  return sweep(pose_at, step_s * poses.size(), longest_m / step_s);
}

}  // namespace wend::control
