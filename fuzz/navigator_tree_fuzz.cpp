#include <cstdint>

#include "wend/navigator/nodes/nodes.hpp"
#include "wend/tree/tree.hpp"

// The ports of the navigator's nodes, with their poses, paths and lists of error codes.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wend;
  static navigator::Stack stack{navigator::Setup{}};
  const std::string xml(data, data + size);
  // These could name any file on the machine.
  if (xml.find("include") != std::string::npos || xml.find("behavior_tree") != std::string::npos) return 0;
  auto document = tree::parse_document(xml, "fuzz.xml");
  if (!document) return 0;
  tree::Registry registry;
  navigator::add_standard_nodes(registry, stack);
  tree::Tree tree(std::move(*document), registry);
  tree.blackboard()["goal"].set(Goal{{1, 1, 0}});
  for (int step = 0; step < 3 && tree.usable() && !tree.fault(); ++step) tree.tick(step);
  tree.halt();
  return 0;
}
