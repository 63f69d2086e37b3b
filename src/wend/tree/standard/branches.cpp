#include "wend/base/text.hpp"
#include "wend/tree/standard/standard.hpp"

namespace wend::tree {
namespace {

class IfThenElse final : public Control {
 public:
  static constexpr Shape kShape{Kind::kControl, 2, 3};
  using Control::Control;

 private:
  Status on_tick() override {
    if (branch_ == 0) {
      const Status condition = child().tick();
      if (condition == Status::kSkipped) return fault("the condition of IfThenElse was skipped");
      if (condition == Status::kRunning || (condition == Status::kFailure && children().size() == 2)) return condition;
      branch_ = condition == Status::kSuccess ? 1 : 2;
    }
    const Status answer = child(branch_).tick();
    if (answer != Status::kRunning) {
      reset_children();
      branch_ = 0;
    }
    return answer;
  }

  void on_halt() override { branch_ = 0; }

  std::size_t branch_ = 0;
};

class WhileDoElse final : public Control {
 public:
  static constexpr Shape kShape{Kind::kControl, 2, 3};
  using Control::Control;

 private:
  Status on_tick() override {
    const Status condition = child().tick();
    if (condition == Status::kSkipped) return fault("the condition of WhileDoElse was skipped");
    if (condition == Status::kRunning) return condition;
    const std::size_t branch = condition == Status::kSuccess ? 1 : 2;
    if (children().size() == 3) child(3 - branch).reset();
    const Status answer = branch < children().size() ? child(branch).tick() : Status::kFailure;
    if (answer != Status::kRunning) reset_children();
    return answer;
  }
};

class Switch final : public Control {
 public:
  Switch(Ports given, std::size_t cases) : Control(std::move(given)) {
    for (std::size_t i = 1; i <= cases; ++i) {
      cases_.push_back(ports().text("case_" + std::to_string(i), "", "The value that chooses this child."));
    }
  }

 private:
  Status on_tick() override {
    std::size_t branch = 0;
    while (branch < cases_.size() && !matches(cases_[branch])) ++branch;
    if (running_ && *running_ != branch) child(*running_).reset();
    const Status answer = child(branch).tick();
    running_ = answer == Status::kRunning ? std::optional(branch) : std::nullopt;
    if (is_finished(answer)) reset_children();
    return answer == Status::kSkipped ? skip_as(before()) : answer;
  }

  void on_halt() override { running_.reset(); }

  [[nodiscard]] bool matches(const Input<std::string>& wanted) const {
    const std::string* value = variable_.find();
    if (!value || !wanted.written()) return false;
    const auto number = parse_number(*value);
    return *value == wanted() || (number && number == parse_number(wanted()));
  }

  Input<std::string> variable_ = ports().text("variable", kRequired, "The value to branch on.");
  std::vector<Input<std::string>> cases_;
  std::optional<std::size_t> running_;
};

class TryCatch final : public Control {
 public:
  static constexpr Shape kShape{Kind::kControl, 2, kMaxNodes};
  using Control::Control;

 private:
  Status on_tick() override {
    while (next_ < handler()) {
      const Status answer = child(next_).tick();
      if (answer == Status::kRunning) return answer;
      if (answer == Status::kFailure) {
        reset_children();
        next_ = handler();
      } else if (++next_ == handler()) {
        return finish(Status::kSuccess);
      }
    }
    return child(handler()).tick() == Status::kRunning ? Status::kRunning : finish(Status::kFailure);
  }

  void on_halt() override {
    if (status() == Status::kRunning && next_ < handler() && catches_halt_()) {
      reset_children();
      child(handler()).tick();
    }
    next_ = 0;
  }

  [[nodiscard]] std::size_t handler() const { return children().size() - 1; }
  Status finish(Status status) {
    reset_children();
    next_ = 0;
    return status;
  }

  Input<bool> catches_halt_ = ports().flag("catch_on_halt", false, "Whether a halt also ticks the last child, once.");
  std::size_t next_ = 0;
};

}  // namespace

void add_branches(Registry& registry) {
  registry.add<IfThenElse>("IfThenElse", "Asks its first child once, then runs the second or the third.");
  registry.add<WhileDoElse>("WhileDoElse", "Asks its first child on every tick, and runs the second or the third.");
  registry.add<TryCatch>("TryCatch", "A Sequence that, on a failure, runs its last child to clean up and then fails.");
  for (std::size_t cases = 2; cases <= 6; ++cases) {
    registry.add("Switch" + std::to_string(cases),
                 {{Kind::kControl, cases + 1, cases + 1},
                  "Runs the child whose case matches a value, or else the last.",
                  [cases](Ports ports) { return std::make_unique<Switch>(std::move(ports), cases); }});
  }
}

}  // namespace wend::tree
