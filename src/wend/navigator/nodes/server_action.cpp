#include "wend/navigator/nodes/server_action.hpp"

#include "wend/navigator/nodes/services.hpp"

namespace wend::navigator {

ServerAction::ServerAction(tree::Ports given, Stack& stack, ErrorFamily family)
    : Action(std::move(given)),
      stack_(stack),
      family_(family),
      error_code_(ports().output<int>("error_code_id", "a whole number", "Nav2's code for the failure, or 0.")),
      error_message_(ports().output<std::string>("error_msg", "text", "The cause of the failure.")) {
  ports().ignore("server_name|server_timeout", kInProcess);
}

tree::Status ServerAction::on_start() {
  started_ = false;
  return on_running();
}

tree::Status ServerAction::on_running() {
  if (!started_) {
    if (started_in_cycle_ == cycle()) return tree::Status::kRunning;
    started_ = true;
    started_in_cycle_ = cycle();
    if (is_recovery()) ++stack_.log.recoveries;
    start();
  }
  const Progress progress = poll();
  if (!progress) return tree::Status::kRunning;
  const bool failed = !*progress && progress->error().code != FailureCode::kCancelled;
  error_code_.set(failed ? error_code(family_, progress->error().code) : 0);
  error_message_.set(failed ? progress->error().cause : std::string());
  if (failed) record(progress->error());
  return tree::success_if(!failed);
}

void ServerAction::record(const Failure& failure) {
  std::optional<Failure>& slot = is_recovery() ? stack_.log.recovery_failure : stack_.log.failure;
  // That there is no path to follow says less than why there is none.
  if (!slot || failure.code != FailureCode::kInvalidPath) slot = failure;
}

}  // namespace wend::navigator
