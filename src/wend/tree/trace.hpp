#pragma once

#include <string>
#include <vector>

#include "wend/tree/document.hpp"
#include "wend/tree/status.hpp"

namespace wend::tree {

inline constexpr int kMaxTraceSteps = 100'000;
inline constexpr std::size_t kMaxTraceBytes = std::size_t{16} << 20;
inline constexpr double kTraceStepS = 0.01;

struct TraceStep {
  Status status = Status::kIdle;
  std::vector<std::string> events;  // "a" when the stub of that name is ticked, and "~a" when it is halted.
};

/// Ticks a tree whose leaves are `<Stub name="a" returns="RRS"/>`, which give their letters in turn: Running, Success
/// and Failure. The whole tree is halted after step `halt_after`, counting from 1.
[[nodiscard]] Result<std::vector<TraceStep>> trace(Document document, int steps, int halt_after = 0);

}  // namespace wend::tree
