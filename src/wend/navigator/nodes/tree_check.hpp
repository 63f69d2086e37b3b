#pragma once

#include <filesystem>
#include <vector>

#include "wend/navigator/nodes/nodes.hpp"
#include "wend/tree/outline.hpp"

namespace wend::navigator {

/// All that can be said of a tree without running it, and without parameters.
struct TreeCheck {
  Diagnostics diagnostics;
  tree::Outline nodes;             // Empty if the file cannot be read; the only diagnostic then says why.
  std::vector<PluginUse> plugins;  // Named in a port, or by a SetBlackboard whose key such a port reads.
};

[[nodiscard]] TreeCheck check_tree(const std::filesystem::path& path);

struct NodeDescription {
  std::string type;
  tree::Shape shape;
  std::string summary;
  std::vector<tree::PortDeclaration> ports;
};

/// Every node that a navigator's tree may use, by name.
[[nodiscard]] std::vector<NodeDescription> describe_nodes();

}  // namespace wend::navigator
