#include <utility>

#include "wend/tree/standard/standard.hpp"

namespace wend::tree {
namespace {

struct Order {
  Status proceeds_on = Status::kSuccess;  // A fallback is a sequence that goes on after a failure.
  bool yields = false;                    // Gives up the tick between children that finish at once.
  bool remembers = false;                 // Goes on from the child that ended it.
};

class InOrder final : public Control {
 public:
  InOrder(Ports ports, Order order) : Control(std::move(ports)), order_(order) {
    order_.yields |= order.remembers && format() == 4;
  }

 private:
  Status on_tick() override {
    if (was_idle()) skipped_ = 0;
    while (next_ < children().size()) {
      const bool fresh = child(next_).status() == Status::kIdle;
      const Status answer = child(next_).tick();
      if (answer == Status::kRunning) return answer;
      if (answer != order_.proceeds_on && answer != Status::kSkipped) {
        if (!order_.remembers) next_ = 0;
        reset_children(next_);
        return answer;
      }
      ++next_;
      if (answer == Status::kSkipped) {
        ++skipped_;
      } else if (order_.yields && fresh && next_ < children().size()) {
        return Status::kRunning;
      }
    }
    reset_children();
    next_ = 0;
    return std::exchange(skipped_, 0) == children().size() ? Status::kSkipped : order_.proceeds_on;
  }

  void on_halt() override {
    if (!order_.remembers || format() == 3) next_ = 0;
  }

  Order order_;
  std::size_t next_ = 0;
  std::size_t skipped_ = 0;
};

class Reactive final : public Control {
 public:
  Reactive(Ports ports, Status proceeds_on) : Control(std::move(ports)), proceeds_on_(proceeds_on) {}

 private:
  Status on_tick() override {
    Status result = Status::kSkipped;
    for (Node* current : children()) {
      const Status answer = current->tick();
      if (answer == Status::kRunning) {
        for (Node* other : children()) {
          if (other != current) other->reset();
        }
        return answer;
      }
      if (answer == Status::kSkipped) {
        current->reset();
        continue;
      }
      result = answer;
      if (answer != proceeds_on_) break;
    }
    reset_children();
    return result;
  }

  Status proceeds_on_;
};

class PipelineSequence final : public Control {
 public:
  using Control::Control;

 private:
  Status on_tick() override {
    Status result = Status::kSkipped;
    for (std::size_t i = 0; i < children().size() && result != Status::kFailure; ++i) {
      const Status answer = child(i).tick();
      if (answer == Status::kRunning && i >= furthest_running_) {
        furthest_running_ = i;
        return answer;
      }
      if (answer != Status::kSkipped) result = success_if(answer != Status::kFailure);
    }
    reset_children();
    furthest_running_ = 0;
    return result == Status::kSkipped ? skip_as(before()) : result;
  }

  void on_halt() override { furthest_running_ = 0; }

  std::size_t furthest_running_ = 0;
};

class NonblockingSequence final : public Control {
 public:
  using Control::Control;

 private:
  Status on_tick() override {
    Status result = Status::kSuccess;
    for (Node* current : children()) {
      const Status answer = current->tick();
      if (answer == Status::kRunning || answer == Status::kFailure) result = answer;
      if (answer == Status::kFailure) break;
    }
    if (is_finished(result)) reset_children();
    return result;
  }
};

class PersistentSequence final : public Control {
 public:
  using Control::Control;

 private:
  Status on_tick() override {
    if (!place_) return fault("PersistentSequence has no key to keep its place in");
    const double stored = place_->number().value_or(0);
    if (!(stored >= 0 && stored <= kMaxNodes)) return fault("PersistentSequence's current_child_idx names no child");
    Status answer = Status::kSuccess;
    for (auto i = static_cast<std::size_t>(stored); i < children().size() && answer != Status::kFailure; ++i) {
      answer = child(i).tick();
      if (answer == Status::kRunning) return answer;
      place_->set(i + 1);
    }
    reset_children();
    place_->set(0);
    return success_if(answer != Status::kFailure);
  }

  Entry* place_ = ports().entry("current_child_idx", PortDeclaration::Direction::kOutput, "a whole number", kRequired,
                                "The key that keeps the place, from 0. Other nodes may change it.");
};

}  // namespace

void add_sequences(Registry& registry) {
  registry.add<InOrder>("Sequence", "Runs its children in turn until one fails.", Order{});
  registry.add<InOrder>("Fallback", "Tries its children in turn until one succeeds.", Order{Status::kFailure});
  registry.add<InOrder>("AsyncSequence", "A Sequence that gives up the tick between children.", Order{.yields = true});
  registry.add<InOrder>("AsyncFallback", "A Fallback that gives up the tick between children.",
                        Order{Status::kFailure, true});
  for (const char* name : {"SequenceStar", "SequenceWithMemory"}) {
    registry.add<InOrder>(name, "A Sequence that, after a failure, goes on from the child that failed.",
                          Order{.remembers = true});
  }
  registry.add<Reactive>("ReactiveSequence", "A Sequence that starts from its first child on every tick.",
                         Status::kSuccess);
  registry.add<Reactive>("ReactiveFallback", "A Fallback that starts from its first child on every tick.",
                         Status::kFailure);
  registry.add<PipelineSequence>("PipelineSequence",
                                 "A Sequence that goes on ticking earlier children while a later one runs.");
  registry.add<NonblockingSequence>("NonblockingSequence",
                                    "Ticks all its children on every tick, until one fails or all succeed together.");
  registry.add<PersistentSequence>("PersistentSequence",
                                   "A Sequence that keeps its place in the blackboard, even when halted.");
}

}  // namespace wend::tree
