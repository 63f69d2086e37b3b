#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "wend/base/random.hpp"
#include "wend/maneuver/maneuver.hpp"

namespace wend::test {

struct Wall {
  Vec2 from;
  Vec2 to;
};

inline std::vector<Wall> box(double left, double bottom, double right, double top) {
  return {{{left, bottom}, {right, bottom}},
          {{right, bottom}, {right, top}},
          {{right, top}, {left, top}},
          {{left, top}, {left, bottom}}};
}

inline Robot small_car() {
  return {.drive = Drive::kAckermann,
          .footprint = Footprint::rectangle(-0.07, 0.53, 0.27),
          .max_accel_mps2 = 1.5,
          .max_turn_rate_radps = 10};
}

/// A robot among walls, with late commands, limited acceleration and steering rate, and noisy ranges.
struct Rig {
  Robot robot;
  std::vector<Wall> walls;
  Pose pose;
  Random random{1};
  Pose odom_in_map;
  std::function<void(Rig&)> each_cycle;

  double time_s = 0;
  Twist velocity;
  double steering_rad = 0;
  double least_gap_m = HUGE_VAL;
  std::vector<Pose> trail;
  std::vector<Twist> commands;

  /// Runs until the manoeuvre has ended and the robot has stopped.
  Outcome<void> run(maneuver::Maneuver& maneuver) {
    std::vector<Vec2> hits;
    for (int cycle = 0; cycle < 4000; ++cycle) {
      if (each_cycle) each_cycle(*this);
      if (cycle % 2 == 0) hits = scan();
      const auto command = maneuver.step({time_s, 0.05, pose, velocity, hits, odom_in_map});
      if (!command || !*command) {
        do obey({});
        while (speed(velocity) + std::abs(velocity.w) > 0);
        return command.map([](auto) {});
      }
      obey(command->value_or(Twist{}));
    }
    return fail(FailureCode::kUnknown, "never ended");
  }

  std::vector<Vec2> scan() {
    const Vec2 origin = pose * Vec2{robot.is_car() ? 0.2 : 0, 0};
    std::vector<Vec2> hits;
    Vec2 direction = unit_vector(pose.yaw);
    const Vec2 step = unit_vector(kPi / 360);
    for (int beam = 0; beam < 720; ++beam, direction = rotate(direction, step)) {
      double range_m = 12;
      for (const auto& [from, to] : walls) {
        const double slant = cross(direction, to - from);
        const double along_wall = cross(from - origin, direction) / slant;
        const double along_beam = cross(from - origin, to - from) / slant;
        if (along_wall >= 0 && along_wall <= 1 && along_beam > 0) range_m = std::min(range_m, along_beam);
      }
      if (range_m < 12) hits.push_back(origin + direction * (range_m + random.normal(0.01)));
    }
    return hits;
  }

  void obey(const Twist& command) {
    const Twist due = commands.empty() ? Twist{} : commands.back();
    commands.push_back(command);
    constexpr double kStep = 0.01;
    const auto approach = [](double& value, double wanted, double rate) {
      value += std::clamp(wanted - value, -rate * kStep, rate * kStep);
    };
    for (int step = 0; step < 5; ++step) {
      approach(velocity.vx, due.vx, robot.max_accel_mps2);
      approach(velocity.w, due.w, robot.max_turn_accel_radps2);
      if (robot.is_car()) {
        approach(steering_rad, steering_angle(robot, due, steering_rad), robot.max_steering_rate_radps);
        velocity.w = velocity.vx * std::tan(steering_rad) / robot.wheelbase_m;
      }
      pose = advance(pose, velocity, kStep);
    }
    time_s += 5 * kStep;
    trail.push_back(pose);
    for (const Wall& wall : walls) least_gap_m = std::min(least_gap_m, gap_to(wall));
  }

  [[nodiscard]] double gap_to(const Wall& wall) const {
    const Vec2 from = Transform(pose).to_local(wall.from);
    const Vec2 to = Transform(pose).to_local(wall.to);
    const auto gap_at = [&](Vec2 near) {
      return robot.footprint.gap_to(from + (to - from) * nearest_fraction(near, from, to));
    };
    double gap_m = std::min({gap_at(from), gap_at(to), gap_at({})});
    for (const Vec2 corner : robot.footprint.corners()) gap_m = std::min(gap_m, gap_at(corner));
    return gap_m;
  }
};

}  // namespace wend::test
