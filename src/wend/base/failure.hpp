#pragma once

#include <string>
#include <tl/expected.hpp>
#include <utility>

namespace wend {

/// The ways in which planning, following a path or a manoeuvre can fail. Trees branch on these.
enum class FailureCode {
  kUnknown,
  kUnknownPlugin,
  kInvalidInput,
  kTimeout,
  kStartOutsideMap,
  kGoalOutsideMap,
  kStartOccupied,
  kGoalOccupied,
  kNoPath,
  kInvalidPath,
  kNoProgress,
  kNoSafeCommand,
  kCollisionAhead,
  kNoRoom,
  kStaleSensor,
  kLost,
  kCancelled,
};

struct Failure {
  FailureCode code = FailureCode::kUnknown;
  std::string cause;  // In words that an operator understands: "the goal (3.0, 1.0) is inside an obstacle".
};

/// The answer to a request that can fail in ordinary use.
template <class T>
using Outcome = tl::expected<T, Failure>;

[[nodiscard]] inline tl::unexpected<Failure> fail(FailureCode code, std::string cause) {
  return tl::unexpected(Failure{code, std::move(cause)});
}

}  // namespace wend
