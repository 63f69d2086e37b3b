#include "wend/tree/outline.hpp"

namespace wend::tree {

Outline outline(const Tree& tree) {
  Outline nodes(tree.nodes().size());
  for (const auto& node : tree.nodes()) {
    const Element& element = node->element();
    OutlineNode& entry = nodes[node->index()];
    entry = {element.type, element.name, node->kind(), node->depth(), entry.parent, element.where, element.attributes};
    for (const Node* child : node->children()) nodes[child->index()].parent = node->index();
  }
  return nodes;
}

std::string_view to_string(Kind kind) {
  switch (kind) {
    case Kind::kAction: return "action";
    case Kind::kCondition: return "condition";
    case Kind::kDecorator: return "decorator";
    case Kind::kControl: return "control";
  }
  return {};
}

}  // namespace wend::tree
