#include <algorithm>

#include "wend/navigator/nodes/services.hpp"

namespace wend::navigator {
namespace {

class DistanceController final : public WithStack<tree::Decorator> {
 public:
  using WithStack::WithStack;

 private:
  tree::Status on_tick() override {
    if (was_idle()) since_ = stack().pose;
    const bool due = was_idle() || distance(since_, stack().pose) >= distance_m_();
    if (!due && child().status() != tree::Status::kRunning) return tree::Status::kRunning;
    const tree::Status answer = child().tick();
    if (answer == tree::Status::kSuccess) since_ = stack().pose;
    return answer;
  }

  tree::Input<double> distance_m_ =
      ports().number("distance", 1.0, kNonNegative, "m", "How far to move between starts.");
  IgnoredPorts frames_{ports(), "global_frame|robot_base_frame", kFixedFrames};
  Pose since_;
};

class SpeedController final : public WithStack<tree::Decorator> {
 public:
  using WithStack::WithStack;

 private:
  tree::Status on_tick() override {
    const bool fresh = watch_.changed() || was_idle();
    const bool due = fresh || has_passed(period_s_, since_s_);
    if (due) {
      since_s_ = now_s();
      period_s_ = 1 / (fresh ? max_rate_hz_() : rate_hz());
    }
    return due || child().status() == tree::Status::kRunning ? child().tick() : tree::Status::kRunning;
  }

  [[nodiscard]] double rate_hz() const {
    const double span_mps = std::max(max_speed_mps_() - min_speed_mps_(), 1e-9);
    const double fraction = std::clamp((speed(stack().odometry.velocity) - min_speed_mps_()) / span_mps, 0.0, 1.0);
    return std::lerp(min_rate_hz_(), max_rate_hz_(), fraction);
  }

  tree::Input<double> min_rate_hz_ =
      ports().number("min_rate", 0.1, kPositive, "Hz", "The rate at min_speed and below.");
  tree::Input<double> max_rate_hz_ =
      ports().number("max_rate", 1.0, kPositive, "Hz", "The rate at max_speed and above.");
  tree::Input<double> min_speed_mps_ =
      ports().number("min_speed", 0.0, kAnyNumber, "m/s", "The speed that gives min_rate.");
  tree::Input<double> max_speed_mps_ =
      ports().number("max_speed", 0.5, kAnyNumber, "m/s", "The speed that gives max_rate. It is not a limit.");
  IgnoredPorts filter_{ports(), "filter_duration", "the newest odometry gives the speed"};
  GoalWatch watch_{ports()};
  double since_s_ = 0;
  double period_s_ = 0;
};

class GoalUpdatedController final : public tree::Decorator {
 public:
  using Decorator::Decorator;

 private:
  tree::Status on_tick() override {
    pending_ |= watch_.changed() || was_idle();
    if (child().status() == tree::Status::kRunning) return child().tick();
    if (!pending_) return tree::Status::kRunning;
    pending_ = false;
    return child().tick();
  }

  GoalWatch watch_{ports()};
  bool pending_ = false;  // A goal that comes while the child is at work on the last one must not be lost.
};

class DistanceTraveled final : public WithStack<tree::Condition> {
 public:
  using WithStack::WithStack;

 private:
  bool holds() override {
    const bool far = !was_idle() && distance(since_, stack().pose) >= distance_m_();
    if (far || was_idle()) since_ = stack().pose;
    return far;
  }

  tree::Input<double> distance_m_ = ports().number("distance", 1.0, kNonNegative, "m", "How far is far enough.");
  IgnoredPorts frames_{ports(), "global_frame|robot_base_frame", kFixedFrames};
  Pose since_;
};

class TimeExpired final : public tree::Condition {
 public:
  using Condition::Condition;

 private:
  bool holds() override {
    const bool expired = !was_idle() && has_passed(period_s_(), since_s_);
    if (expired || was_idle()) since_s_ = now_s();
    return expired;
  }

  tree::Input<double> period_s_ = ports().number("seconds", 1.0, kNonNegative, "s", "How long is long enough.");
  double since_s_ = 0;
};

class CheckStopStatus final : public WithStack<tree::Node> {
 public:
  using WithStack::WithStack;

 private:
  tree::Status on_tick() override {
    if (before() != tree::Status::kRunning) since_s_ = now_s();
    const Twist& velocity = stack().odometry.velocity;
    if (std::max(speed(velocity), std::abs(velocity.w)) >= threshold_()) return tree::Status::kFailure;
    return has_passed(duration_ms_() / 1000, since_s_) ? tree::Status::kSuccess : tree::Status::kRunning;
  }

  tree::Input<double> threshold_ =
      ports().number("velocity_threshold", 0.01, kNonNegative, "m/s, rad/s", "Slower than this is at rest.");
  tree::Input<double> duration_ms_ =
      ports().number("duration_stopped", 1000.0, kNonNegative, "ms", "How long it must stay so.");
  double since_s_ = 0;
};

class IsStuck final : public WithStack<tree::Condition> {
 public:
  using WithStack::WithStack;

 private:
  bool holds() override {
    constexpr double kCrashMps2 = 10;
    if (now_s() > last_s_) {
      const double speed_mps = speed(stack().odometry.velocity);
      stuck_ = (last_speed_mps_ - speed_mps) / (now_s() - last_s_) > kCrashMps2;
      last_speed_mps_ = speed_mps;
      last_s_ = now_s();
    }
    return stuck_;
  }

  double last_s_ = 0;
  double last_speed_mps_ = 0;
  bool stuck_ = false;
};

}  // namespace

void add_pacing_nodes(tree::Registry& registry, const ServicesPtr& services) {
  registry.add<DistanceController>("DistanceController",
                                   "Starts its child at once, and again each time that the robot has moved a distance.",
                                   services);
  registry.add<SpeedController>("SpeedController",
                                "Starts its child more often as the robot goes faster. It does not limit the speed.",
                                services);
  registry.add<GoalUpdatedController>("GoalUpdatedController",
                                      "Starts its child at once, and again whenever the goal changes.");
  registry.add<DistanceTraveled>("DistanceTraveled", "Holds once each time that the robot has moved a distance.",
                                 services);
  registry.add<TimeExpired>("TimeExpired", "Holds once each time that a period has gone by.");
  registry.add<CheckStopStatus>("CheckStopStatus",
                                "Succeeds once the robot has been at rest for a while; fails if it moves.", services);
  registry.add<IsStuck>("IsStuck", "Whether the robot has just lost speed faster than 10 m/s², as in a crash.",
                        services);
}

}  // namespace wend::navigator
