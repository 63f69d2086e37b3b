#pragma once

#include <string>
#include <vector>

#include "wend/navigator/stack.hpp"
#include "wend/tree/registry.hpp"

namespace wend::navigator {

/// A place where a tree names a plugin of the parameters.
struct PluginUse {
  std::string kind;  // "controller", "planner", "smoother", "goal_checker" or "progress_checker".
  std::string name;
  Location where;
};

/// Refuses, at the place of its use, a name that the stack's parameters do not have or whose class Wend lacks.
[[nodiscard]] Result<void> require_plugin(const Stack& stack, const PluginUse& use);

/// Adds Nav2's nodes and the shuttle's. They find the task in the keys "goal" (a Goal) and "goals" (a vector of them).
/// A tree that names a plugin which the stack lacks is not usable; but if `uses` is given, names are only listed there.
void add_standard_nodes(tree::Registry& registry, Stack& stack, std::vector<PluginUse>* uses = nullptr);

}  // namespace wend::navigator
