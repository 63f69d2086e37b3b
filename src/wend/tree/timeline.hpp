#pragma once

#include <vector>

#include "wend/tree/tree.hpp"

namespace wend::tree {

/// A stretch of time in which a node was at work.
struct Span {
  double from_s = 0;
  double to_s = 0;                    // If it is still running, when it was last heard of.
  Status outcome = Status::kRunning;  // kIdle if it was halted.

  friend bool operator==(const Span&, const Span&) = default;
};

/// Which nodes of one tree ran when:
///
///     tree.observe([&](const Node& node, Status before) { timeline.record(node, before, now_s); });
class Timeline {
 public:
  static constexpr double kJoinWithinS = 0.15;          // Like outcomes that are this close make one span.
  static constexpr std::size_t kMaxSpansOfNode = 2000;  // Past this, the older half is dropped.

  explicit Timeline(const Tree& tree);

  /// Nodes of other trees are passed over.
  void record(const Node& node, Status before, double time_s);
  /// For each node, in the order of Tree::nodes().
  [[nodiscard]] const std::vector<std::vector<Span>>& spans() const { return spans_; }

 private:
  std::vector<const Node*> nodes_;
  std::vector<std::vector<Span>> spans_;
};

}  // namespace wend::tree
