#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "wend/base/diagnostic.hpp"
#include "wend/tree/status.hpp"

namespace wend::tree {

class Node;

/// How many nodes may be ticked in one cycle before the tree is taken to loop without end.
inline constexpr int kMaxTicksInCycle = 100'000;

/// Told of every change of a node's status, just after it.
using Observer = std::function<void(const Node& node, Status before)>;

/// What all the nodes of one tree share.
struct Context {
  int format = 4;
  Diagnostics diagnostics;
  std::optional<Diagnostic> lacking;  // The first node or plugin that the tree needs and Wend does not have.

  double now_s = 0;
  std::uint64_t cycle = 0;  // How often the tree has been ticked.
  int ticks_left = 0;       // In this cycle, of all nodes together.
  std::optional<Diagnostic> fault;
  Observer observer;

  /// Ends the tree's work with this cycle. The first cause is the one kept.
  void stop(const Location& where, std::string message, std::string hint = {}) {
    if (!fault) fault = Diagnostic{Severity::kError, where, std::move(message), std::move(hint)};
  }
};

}  // namespace wend::tree
