#include "wend/tree/guards.hpp"

#include "wend/tree/hints.hpp"

namespace wend::tree {

std::unique_ptr<Guards> Guards::of(const Ports& ports) {
  using Slot = std::optional<Script> Guards::*;
  constexpr std::array<std::pair<std::string_view, Slot>, 8> kSlots{{
      {"_failureIf", &Guards::failure_if_},
      {"_successIf", &Guards::success_if_},
      {"_skipIf", &Guards::skip_if_},
      {"_while", &Guards::while_},
      {"_onSuccess", &Guards::on_success_},
      {"_onFailure", &Guards::on_failure_},
      {"_onHalted", &Guards::on_halted_},
      {"_post", &Guards::post_},
  }};
  std::unique_ptr<Guards> guards;
  for (const Attribute& attribute : ports.element().attributes) {
    if (!attribute.name.starts_with('_') || trim(attribute.value).empty()) continue;
    std::vector<std::string> others;
    for (const auto& [name, slot] : kSlots) {
      if (name != attribute.name) {
        others.emplace_back(name);
        continue;
      }
      if (!guards) guards = std::make_unique<Guards>();
      ((*guards).*slot).emplace(ports, attribute);
    }
    const std::string hint =
        others.size() == kSlots.size() ? hint_at_name(ports.context(), attribute.name, others) : "";
    if (!hint.empty()) ports.report(Severity::kWarning, attribute.name, attribute.name + " has no effect", hint);
  }
  return guards;
}

std::optional<Status> Guards::before(Status status) const {
  if (status == Status::kIdle) {
    if (failure_if_ && failure_if_->holds()) return Status::kFailure;
    if (success_if_ && success_if_->holds()) return Status::kSuccess;
    if (skip_if_ && skip_if_->holds()) return Status::kSkipped;
  }
  if (!is_finished(status) && while_ && !while_->holds()) return Status::kSkipped;
  return std::nullopt;
}

void Guards::after(Status answer) const {
  if (const auto& script = answer == Status::kSuccess ? on_success_ : on_failure_) script->run();
  if (post_) post_->run();
}

void Guards::halted() const {
  if (on_halted_) on_halted_->run();
}

}  // namespace wend::tree
