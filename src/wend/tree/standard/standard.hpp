#pragma once

#include "wend/tree/registry.hpp"

// The nodes that know nothing of robots. Where formats 3 and 4 give one name different meanings, the file's own holds.
namespace wend::tree {

void add_sequences(Registry& registry);
void add_parallels(Registry& registry);
void add_branches(Registry& registry);
void add_recoveries(Registry& registry);
void add_decorators(Registry& registry);
void add_loops(Registry& registry);
void add_timers(Registry& registry);
void add_blackboard_nodes(Registry& registry);

}  // namespace wend::tree
