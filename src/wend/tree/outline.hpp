#pragma once

#include <optional>
#include <string>
#include <vector>

#include "wend/tree/tree.hpp"

namespace wend::tree {

/// One node as a plain value, for pages and checks.
struct OutlineNode {
  std::string type;
  std::string name;  // Empty if it was given none.
  Kind kind = Kind::kAction;
  int depth = 0;
  std::optional<std::size_t> parent;
  Location where;
  std::vector<Attribute> attributes;
};

/// In the order of Tree::nodes(), so that Node::index() is a place in it.
using Outline = std::vector<OutlineNode>;

[[nodiscard]] Outline outline(const Tree& tree);
/// "action", "condition", "decorator" or "control"
[[nodiscard]] std::string_view to_string(Kind kind);

/// A line for each node, joined by branches.
[[nodiscard]] std::string draw_text(const Outline& nodes);
/// A card for each node, with the root at the left. The card of node 7 has the id "node-7".
[[nodiscard]] std::string draw_svg(const Outline& nodes);

}  // namespace wend::tree
