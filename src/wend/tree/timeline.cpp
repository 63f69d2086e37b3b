#include "wend/tree/timeline.hpp"

namespace wend::tree {

Timeline::Timeline(const Tree& tree) : spans_(tree.nodes().size()) {
  for (const auto& node : tree.nodes()) nodes_.push_back(node.get());
}

void Timeline::record(const Node& node, Status before, double time_s) {
  if (node.index() >= nodes_.size() || nodes_[node.index()] != &node) return;
  if (node.status() == Status::kIdle && before != Status::kRunning) return;

  std::vector<Span>& spans = spans_[node.index()];
  if (spans.empty() || spans.back().outcome != Status::kRunning) spans.push_back({time_s});
  spans.back().to_s = time_s;
  spans.back().outcome = node.status();

  if (spans.size() > 1) {
    Span& previous = spans[spans.size() - 2];
    if (previous.outcome == node.status() && spans.back().from_s - previous.to_s <= kJoinWithinS) {
      previous.to_s = time_s;
      spans.pop_back();
    }
  }
  if (spans.size() > kMaxSpansOfNode) spans.erase(spans.begin(), spans.begin() + kMaxSpansOfNode / 2);
}

}  // namespace wend::tree
