#include "wend/tree/standard/standard.hpp"

namespace wend::tree {
namespace {

constexpr double kSecondsInMillisecond = 1e-3;

class RateController final : public Decorator {
 public:
  using Decorator::Decorator;

 private:
  Status on_tick() override {
    if (was_idle()) last_success_s_ = now_s();
    const bool due = rate_hz_() > 0 && has_passed(1 / rate_hz_(), last_success_s_);
    if (!was_idle() && !due && child().status() != Status::kRunning) return Status::kRunning;
    const Status answer = child().tick();
    if (answer == Status::kSuccess) last_success_s_ = now_s();
    return answer;
  }

  Input<double> rate_hz_ = ports().number("hz", 10.0, kNonNegative, "Hz", "How often to start the child; 0 is once.");
  double last_success_s_ = 0;
};

class Timeout final : public Decorator {
 public:
  using Decorator::Decorator;

 private:
  Status on_tick() override {
    if (child().status() != Status::kRunning) began_s_ = now_s();
    if (limit_ms_() == 0 || !has_passed(limit_ms_() * kSecondsInMillisecond, began_s_)) return child().tick();
    child().reset();
    return Status::kFailure;
  }

  Input<double> limit_ms_ =
      ports().number("msec", kRequired, kNonNegative, "ms", "How long the child may run; 0 is for ever.");
  double began_s_ = 0;
};

class Delay final : public Decorator {
 public:
  using Decorator::Decorator;

 private:
  Status on_tick() override {
    if (before() != Status::kRunning) began_s_ = now_s();
    return has_passed(delay_ms_() * kSecondsInMillisecond, began_s_) ? child().tick() : Status::kRunning;
  }

  Input<double> delay_ms_ = ports().number("delay_msec", kRequired, kNonNegative, "ms", "How long to wait first.");
  double began_s_ = 0;
};

class Sleep final : public Action {
 public:
  using Action::Action;

 private:
  Status on_start() override {
    began_s_ = now_s();
    return on_running();
  }
  Status on_running() override {
    return has_passed(duration_ms_() * kSecondsInMillisecond, began_s_) ? Status::kSuccess : Status::kRunning;
  }

  Input<double> duration_ms_ = ports().number("msec", kRequired, kNonNegative, "ms", "How long to wait.");
  double began_s_ = 0;
};

}  // namespace

void add_timers(Registry& registry) {
  registry.add<RateController>("RateController",
                               "Starts its child at once and then at a rate; in between it is running.");
  registry.add<Timeout>("Timeout", "Halts its child and fails if it takes too long.");
  registry.add<Delay>("Delay", "Waits, then runs its child.");
  registry.add<Sleep>("Sleep", "Waits.");
}

}  // namespace wend::tree
