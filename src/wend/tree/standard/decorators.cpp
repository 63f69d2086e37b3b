#include "wend/tree/script.hpp"
#include "wend/tree/standard/standard.hpp"

namespace wend::tree {
namespace {

class Constant final : public Node {
 public:
  Constant(Ports ports, Status answer) : Node(std::move(ports)), answer_(answer) {}

 private:
  Status on_tick() override { return answer_; }

  Status answer_;
};

struct Translation {
  Status success = Status::kSuccess;
  Status failure = Status::kFailure;
  Status skipped = Status::kSkipped;
};

/// Gives another answer for each of its child's.
class Translator final : public Decorator {
 public:
  Translator(Ports ports, Translation translation) : Decorator(std::move(ports)), to_(translation) {}

 private:
  Status on_tick() override {
    switch (child().tick()) {
      case Status::kSuccess: return to_.success;
      case Status::kFailure: return to_.failure;
      case Status::kSkipped: return to_.skipped;
      default: return Status::kRunning;
    }
  }

  Translation to_;
};

class SubTree final : public Decorator {
 public:
  using Decorator::Decorator;

 private:
  Status on_tick() override {
    const Status answer = child().tick();
    return answer == Status::kSkipped && !was_idle() ? skip_as(before()) : answer;
  }
};

class SingleTrigger final : public Decorator {
 public:
  using Decorator::Decorator;

 private:
  Status on_tick() override {
    if (was_idle()) fired_ = false;
    if (fired_) return Status::kFailure;
    const Status answer = child().tick();
    fired_ = is_finished(answer);
    return answer;
  }

  bool fired_ = false;
};

class RunOnce final : public Decorator {
 public:
  using Decorator::Decorator;

 private:
  Status on_tick() override {
    if (is_finished(result_)) return then_skip_() ? skip_as(before()) : result_;
    return result_ = child().tick();
  }

  Input<bool> then_skip_ =
      ports().flag("then_skip", true, "Afterwards, whether to skip or to repeat the child's answer.");
  Status result_ = Status::kIdle;
};

class Precondition final : public Decorator {
 public:
  using Decorator::Decorator;

 private:
  Status on_tick() override {
    const Status answer = child().status() == Status::kRunning || condition_.holds() ? child().tick() : otherwise_();
    return answer == Status::kSkipped ? skip_as(before()) : answer;
  }

  Script condition_{ports(), "if", "The script that must be true for the child to start."};
  Input<Status> otherwise_ = ports().input("else", kStatusPort, "FAILURE", "The answer when it is not.");
};

}  // namespace

void add_decorators(Registry& registry) {
  using enum Status;
  registry.add<Constant>("AlwaysSuccess", "Succeeds.", kSuccess);
  registry.add<Constant>("AlwaysFailure", "Fails.", kFailure);
  registry.add<Translator>("Inverter", "Swaps its child's success and failure.", Translation{kFailure, kSuccess});
  registry.add<Translator>("ForceSuccess", "Succeeds however its child ends.", Translation{kSuccess, kSuccess});
  registry.add<Translator>("ForceFailure", "Fails however its child ends.", Translation{kFailure, kFailure});
  registry.add<Translator>("KeepRunningUntilFailure", "Starts its child again and again, until it fails.",
                           Translation{kRunning, kFailure, kRunning});
  registry.add<SubTree>("SubTree", "Runs another tree, with a blackboard of its own.");
  registry.add<SubTree>("SubTreePlus", "Format 3's SubTree with the remapping of format 4.");
  registry.add<SingleTrigger>("SingleTrigger", "Runs its child once, then fails until it is reset.");
  registry.add<RunOnce>("RunOnce", "Runs its child once in the life of the tree.");
  registry.add<Precondition>("Precondition", "Starts its child only if a script is true.");
}

}  // namespace wend::tree
