#include <utility>

#include "wend/base/text.hpp"
#include "wend/tree/script.hpp"
#include "wend/tree/standard/standard.hpp"

namespace wend::tree {
namespace {

Entry* key_to_write(Ports& ports, std::string_view name, std::string_view meaning) {
  return ports.entry(name, PortDeclaration::Direction::kOutput, "a key", kRequired, meaning);
}

class SetBlackboard final : public Node {
 public:
  explicit SetBlackboard(Ports given) : Node(std::move(given)) {
    const Attribute* value = ports().find("value");
    if (const auto key = value ? blackboard_key(value->value, "value") : std::nullopt)
      source_ = &ports().blackboard()[*key];
  }

 private:
  Status on_tick() override {
    if (!target_ || (source_ && !source_->value().has_value())) return Status::kFailure;
    if (source_) {
      target_->set(source_->value());
      return Status::kSuccess;
    }
    // A key that holds a number goes on holding one.
    const auto number = target_->get<double>() ? parse_number(value_()) : std::nullopt;
    number ? target_->set(*number) : target_->set(value_());
    return Status::kSuccess;
  }

  Entry* target_ = key_to_write(ports(), "output_key", "The key to write.");
  Input<std::string> value_ = ports().text("value", kRequired, "The value, or in braces the key to copy.");
  const Entry* source_ = nullptr;
};

class UnsetBlackboard final : public Node {
 public:
  using Node::Node;

 private:
  Status on_tick() override {
    if (target_) target_->unset();
    return Status::kSuccess;
  }

  Entry* target_ = key_to_write(ports(), "key", "The key to empty.");
};

class ScriptAction final : public Node {
 public:
  using Node::Node;

 private:
  Status on_tick() override {
    script_.run();
    return Status::kSuccess;
  }

  Script script_{ports(), "code", "The script to run."};
};

class ScriptCondition final : public Condition {
 public:
  using Condition::Condition;

 private:
  bool holds() override { return script_.holds(); }

  Script script_{ports(), "code", "The script that must be true."};
};

class BlackboardCheck final : public Decorator {
 public:
  BlackboardCheck(Ports ports, bool numeric) : Decorator(std::move(ports)), numeric_(numeric) {}

 private:
  Status on_tick() override {
    if (first_.find() && second_.find() && are_equal(first_(), second_())) return child().tick();
    child().reset();
    return on_mismatch_();
  }

  [[nodiscard]] bool are_equal(const std::string& a, const std::string& b) const {
    const auto number = [](const std::string& text) {
      const auto flag = parse_flag(text);
      return flag ? std::optional<double>(*flag) : parse_number(text);
    };
    return numeric_ ? number(a) && number(a) == number(b) : a == b;
  }

  bool numeric_;
  Input<std::string> first_ = ports().text("value_A", kRequired, "One value.");
  Input<std::string> second_ = ports().text("value_B", kRequired, "The other.");
  Input<Status> on_mismatch_ =
      ports().input("return_on_mismatch", kStatusPort, "FAILURE", "The answer when they differ.");
};

class WatchedKey {
 public:
  explicit WatchedKey(Ports& ports)
      : entry_(ports.entry("entry", PortDeclaration::Direction::kInput, "a key", kRequired, "The key to watch.")) {}

  /// Since the last time of asking.
  bool was_written() { return entry_ && std::exchange(seen_, entry_->revision()) != entry_->revision(); }

 private:
  const Entry* entry_;
  std::uint64_t seen_ = 0;
};

class WasEntryUpdated final : public Condition {
 public:
  using Condition::Condition;

 private:
  bool holds() override { return key_.was_written(); }

  WatchedKey key_{ports()};
};

class OnceWritten final : public Decorator {
 public:
  OnceWritten(Ports ports, Status otherwise) : Decorator(std::move(ports)), otherwise_(otherwise) {}

 private:
  Status on_tick() override {
    const Status answer = child().status() == Status::kRunning || key_.was_written() ? child().tick() : otherwise_;
    return answer == Status::kSkipped ? skip_as(before()) : answer;
  }

  Status otherwise_;
  WatchedKey key_{ports()};
};

}  // namespace

void add_blackboard_nodes(Registry& registry) {
  registry.add<SetBlackboard>("SetBlackboard", "Writes a key.");
  registry.add<UnsetBlackboard>("UnsetBlackboard", "Empties a key.");
  registry.add<ScriptAction>("Script", "Runs a script.");
  registry.add<ScriptCondition>("ScriptCondition", "Whether a script is true.");
  for (const std::string type : {"Int", "Double", "Bool", "String"}) {
    registry.add<BlackboardCheck>("BlackboardCheck" + type, "Runs its child while two values are equal.",
                                  type != "String");
  }
  registry.add<WasEntryUpdated>("WasEntryUpdated", "Whether a key has been written since the last tick.");
  registry.add<OnceWritten>("SkipUnlessUpdated", "Skips its child unless a key has been written.", Status::kSkipped);
  registry.add<OnceWritten>("WaitValueUpdate", "Waits until a key is written, then runs its child.", Status::kRunning);
}

}  // namespace wend::tree
