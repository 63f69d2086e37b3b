#include "wend/tree/registry.hpp"

#include "wend/tree/standard/standard.hpp"

namespace wend::tree {

std::vector<PortDeclaration> NodeType::ports() const {
  const Element bare;
  Blackboard blackboard;
  Context context;
  return make(Ports(bare, blackboard, context))->port_declarations();
}

Registry::Registry() {
  add_sequences(*this);
  add_parallels(*this);
  add_branches(*this);
  add_recoveries(*this);
  add_decorators(*this);
  add_loops(*this);
  add_timers(*this);
  add_blackboard_nodes(*this);
}

void Registry::add(const std::string& name, NodeType type) { types_.insert_or_assign(name, std::move(type)); }

const NodeType* Registry::find(std::string_view name) const {
  const auto found = types_.find(name);
  return found == types_.end() ? nullptr : &found->second;
}

}  // namespace wend::tree
