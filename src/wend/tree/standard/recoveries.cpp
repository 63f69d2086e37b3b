#include "wend/tree/standard/standard.hpp"

namespace wend::tree {
namespace {

class RecoveryNode final : public Control {
 public:
  static constexpr Shape kShape{Kind::kControl, 2, 2};
  using Control::Control;

 private:
  Status on_tick() override {
    while (true) {
      Node& current = child(recovering_ ? 1 : 0);
      const Status answer = current.tick();
      if (answer == Status::kRunning) return answer;
      const bool goes_on =
          recovering_ ? answer != Status::kFailure : answer == Status::kFailure && recoveries_ < retries();
      if (!goes_on) return finish(answer);
      current.reset();
      recovering_ = !recovering_;
      if (answer == Status::kSkipped) return Status::kFailure;
      if (!recovering_) ++recoveries_;
    }
  }

  void on_halt() override {
    recovering_ = false;
    recoveries_ = 0;
  }

  Status finish(Status answer) {
    reset_children();
    on_halt();
    return answer == Status::kSkipped ? skip_as(Status::kIdle) : answer;
  }

  // Nav2 reads this as unsigned, so users write -1 for no limit.
  [[nodiscard]] int retries() const { return limit_() < 0 ? std::numeric_limits<int>::max() : limit_(); }

  Input<int> limit_ =
      ports().integer("number_of_retries", 1, {-1}, "", "How often to recover and try again; -1 is without limit.");
  bool recovering_ = false;
  int recoveries_ = 0;
};

class RoundRobin final : public Control {
 public:
  using Control::Control;

 private:
  Status on_tick() override {
    std::size_t skips = 0;
    while (failures_ + skips < children().size()) {
      if (next_ == children().size()) {
        if (!wraps_()) break;
        next_ = 0;
      }
      const Status answer = child(next_).tick();
      if (answer == Status::kRunning) return answer;
      ++next_;
      if (answer == Status::kSuccess) {
        failures_ = 0;
        reset_children();
        return answer;
      }
      ++(answer == Status::kFailure ? failures_ : skips);
    }
    reset_children();
    on_halt();
    return skips == children().size() ? skip_as(Status::kIdle) : Status::kFailure;
  }

  void on_halt() override {
    next_ = 0;
    failures_ = 0;
  }

  Input<bool> wraps_ =
      ports().flag("wrap_around", true, "Whether the first child follows the last; if not, it fails there.");
  std::size_t next_ = 0;
  std::size_t failures_ = 0;
};

}  // namespace

void add_recoveries(Registry& registry) {
  registry.add<RecoveryNode>("RecoveryNode", "Runs its first child; after a failure, runs the second and tries again.");
  registry.add<RoundRobin>("RoundRobin", "A Fallback that starts after the child that last succeeded.");
}

}  // namespace wend::tree
