#pragma once

#include <optional>
#include <string_view>

namespace wend::tree {

/// A tick answers with any of these but kIdle. A node remembers any of them but kSkipped.
enum class Status { kIdle, kRunning, kSuccess, kFailure, kSkipped };

[[nodiscard]] constexpr bool is_finished(Status status) {
  return status == Status::kSuccess || status == Status::kFailure;
}
[[nodiscard]] constexpr Status success_if(bool condition) { return condition ? Status::kSuccess : Status::kFailure; }

/// "RUNNING", as trees spell it.
[[nodiscard]] constexpr std::string_view to_string(Status status) {
  switch (status) {
    case Status::kIdle: return "IDLE";
    case Status::kRunning: return "RUNNING";
    case Status::kSuccess: return "SUCCESS";
    case Status::kFailure: return "FAILURE";
    case Status::kSkipped: return "SKIPPED";
  }
  return {};
}

/// Any answer to a tick, so never kIdle.
[[nodiscard]] constexpr std::optional<Status> parse_status(std::string_view text) {
  for (const Status status : {Status::kRunning, Status::kSuccess, Status::kFailure, Status::kSkipped}) {
    if (text == to_string(status)) return status;
  }
  return std::nullopt;
}

}  // namespace wend::tree
