#include "wend/tree/standard/standard.hpp"

namespace wend::tree {
namespace {

/// Runs its child again for as long as it gives one answer.
class Rounds final : public Decorator {
 public:
  Rounds(Ports given, Status repeats_on, const char* port)
      : Decorator(std::move(given)),
        repeats_on_(repeats_on),
        limit_(ports().integer(port, kRequired, {-1}, "", "How often to run the child at most; -1 is without limit.")) {
  }

 private:
  Status on_tick() override {
    while (has_rounds_left()) {
      const bool fresh = child().status() == Status::kIdle;
      const Status answer = child().tick();
      if (answer == Status::kRunning) return answer;
      child().reset();
      if (answer != repeats_on_) {
        if (answer != Status::kSkipped) rounds_ = 0;
        return answer;
      }
      ++rounds_;
      if (format() == 4 && fresh && has_rounds_left()) return Status::kRunning;
    }
    rounds_ = 0;
    return repeats_on_;
  }

  void on_halt() override { rounds_ = 0; }

  [[nodiscard]] bool has_rounds_left() const { return limit_() < 0 || rounds_ < limit_(); }

  Status repeats_on_;
  Input<int> limit_;
  std::int64_t rounds_ = 0;
};

/// Runs its child for each item of a list.
class ForEach final : public Decorator {
 public:
  ForEach(Ports ports, bool numeric) : Decorator(std::move(ports)), numeric_(numeric) {}

 private:
  Status on_tick() override {
    if (before() != Status::kRunning) next_ = 0;
    if (child().status() != Status::kRunning && !take_item()) {
      next_ = 0;
      return if_empty_();
    }
    return child().tick() == Status::kFailure ? Status::kFailure : Status::kRunning;
  }

  bool take_item() {
    const std::string_view list = queue_();
    if (next_ >= list.size()) return false;
    const std::string_view item = list.substr(next_, list.find(';', next_) - next_);
    next_ += item.size() + 1;
    if (!value_) return true;
    value_->set(std::string(item));
    if (const auto number = numeric_ ? value_->number() : std::nullopt) value_->set(*number);
    return true;
  }

  bool numeric_;
  Input<std::string> queue_ = ports().text("queue", kRequired, "The items, with semicolons between them.");
  Input<Status> if_empty_ = ports().input("if_empty", kStatusPort, "SUCCESS", "The answer when no item is left.");
  Entry* value_ = ports().entry("value", PortDeclaration::Direction::kOutput, "an item", "", "The item in hand.");
  std::size_t next_ = 0;
};

}  // namespace

void add_loops(Registry& registry) {
  registry.add<Rounds>("Repeat", "Runs its child a number of times, unless it fails.", Status::kSuccess, "num_cycles");
  registry.add<Rounds>("RetryUntilSuccessful", "Tries its child a number of times, until it succeeds.",
                       Status::kFailure, "num_attempts");
  registry.add<Rounds>("RetryUntilSuccesful", "An old spelling of RetryUntilSuccessful.", Status::kFailure,
                       "num_attempts");
  for (const std::string type : {"Int", "Double", "Bool", "String"}) {
    registry.add<ForEach>("Loop" + type, "Runs its child for each item of a list, unless it fails.", type != "String");
  }
}

}  // namespace wend::tree
