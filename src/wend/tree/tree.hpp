#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "wend/tree/document.hpp"
#include "wend/tree/node.hpp"
#include "wend/tree/registry.hpp"

namespace wend::tree {

/// A behaviour tree, built and ready to tick:
///
///     Tree tree(load_document(path).value(), registry);
///     if (const auto usable = tree.usable(); !usable) return usable.error();
///     tree.blackboard()["goal"].set(goal);
///     while (tree.tick(now_s) == Status::kRunning) ...
class Tree {
 public:
  /// Builds as much as it can, so that diagnostics() has every mistake. The registry is not needed afterwards.
  Tree(Document document, const Registry& registry);
  ~Tree();
  Tree(Tree&&) noexcept;
  Tree& operator=(Tree&&) noexcept;

  [[nodiscard]] const Diagnostics& diagnostics() const;
  /// Refuses a tree with an error, or with a node or plugin that Wend does not have.
  [[nodiscard]] Result<void> usable() const;

  /// Ticks the root once. A finished tree starts again on the next tick, but remembers its place in a RoundRobin or the
  /// like until it is halted.
  Status tick(double now_s);
  /// Halts every node. The blackboard keeps its values.
  void halt();
  /// Why the last tick failed, if the tree itself was at fault: an unset key, a loop without end.
  [[nodiscard]] const std::optional<Diagnostic>& fault() const;

  [[nodiscard]] Blackboard& blackboard();
  void observe(Observer observer);
  /// Every node, each before its children; the first is the root.
  [[nodiscard]] const std::vector<std::unique_ptr<Node>>& nodes() const;
  [[nodiscard]] const Document& document() const;

 private:
  struct Parts;

  Node& build(const Element& element, Blackboard& blackboard, int depth, const Registry& registry);

  std::unique_ptr<Parts> parts_;
};

}  // namespace wend::tree
