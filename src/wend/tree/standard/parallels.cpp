#include <algorithm>

#include "wend/tree/standard/standard.hpp"

namespace wend::tree {
namespace {

/// Ticks each child until it has finished. A finished child keeps its status until all are reset.
class SideBySide : public Control {
 public:
  explicit SideBySide(Ports ports) : Control(std::move(ports)) {}

 protected:
  struct Tally {
    int successes = 0;
    int failures = 0;
    int skips = 0;

    void add(Status status) {
      successes += status == Status::kSuccess ? 1 : 0;
      failures += status == Status::kFailure ? 1 : 0;
      skips += status == Status::kSkipped ? 1 : 0;
    }
  };

  [[nodiscard]] int size() const { return static_cast<int>(element().children.size()); }
  /// -1 is all of the children, -2 all but one.
  [[nodiscard]] int counted(int threshold) const {
    return threshold < 0 ? std::max(size() + 1 + threshold, 0) : threshold;
  }

  Input<int> threshold(std::string_view name, int fallback, std::string_view meaning) {
    Input<int> input = ports().integer(name, fallback, kAnyNumber, "", meaning);
    if (input.written() && input.constant() && *input.constant() > size()) {
      ports().report(Severity::kError, name,
                     element().type + " waits for " + std::to_string(*input.constant()) + " children, but has " +
                         std::to_string(size()));
    }
    return input;
  }

  Status finish(Status status) {
    reset_children();
    return status;
  }
};

class Parallel final : public SideBySide {
 public:
  using SideBySide::SideBySide;

 private:
  Status on_tick() override {
    const int needed = counted(successes_());
    // Format 4 knows of every earlier result from the start; format 3 learns of each as it passes that child.
    Tally tally;
    if (format() == 4) {
      for (const Node* current : children()) tally.add(current->status());
    }
    for (Node* current : children()) {
      const bool finished = is_finished(current->status());
      const Status answer = finished ? current->status() : current->tick();
      if (!finished || format() == 3) tally.add(answer);
      if (tally.successes + (successes_() < 0 ? tally.skips : 0) >= needed) return finish(Status::kSuccess);
      if (size() - tally.failures < needed || tally.failures == counted(failures_())) return finish(Status::kFailure);
    }
    return tally.skips == size() ? Status::kSkipped : Status::kRunning;
  }

  Input<int> successes_ =
      threshold("success_count|success_threshold", -1, "How many children must succeed; -1 is all.");
  Input<int> failures_ = threshold("failure_count|failure_threshold", 1, "How many failures end it; -1 is all.");
};

class ParallelAll final : public SideBySide {
 public:
  using SideBySide::SideBySide;

 private:
  Status on_tick() override {
    Tally tally;
    for (Node* current : children()) tally.add(is_finished(current->status()) ? current->status() : current->tick());
    if (tally.skips == size()) return Status::kSkipped;
    if (tally.successes + tally.failures + tally.skips < size()) return Status::kRunning;
    return finish(success_if(tally.failures < counted(failures_())));
  }

  Input<int> failures_ = threshold("max_failures", 1, "How many failures make it fail; -1 is all.");
};

}  // namespace

void add_parallels(Registry& registry) {
  registry.add<Parallel>("Parallel", "Runs its children side by side until enough have succeeded or failed.");
  registry.add<ParallelAll>("ParallelAll", "Runs its children side by side until all have finished.");
}

}  // namespace wend::tree
