#include <cstdint>

#include "wend/tree/outline.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wend::tree;
  static const Registry registry;
  const std::string xml(data, data + size);
  if (xml.find("include") != std::string::npos) return 0;  // It could name any file on the machine.
  auto document = parse_document(xml, "fuzz.xml");
  if (!document) return 0;
  Tree tree(std::move(*document), registry);
  const Outline nodes = outline(tree);
  static_cast<void>(draw_text(nodes) + draw_svg(nodes));
  for (int step = 0; step < 6 && tree.usable() && !tree.fault(); ++step) {
    tree.tick(step);
    if (step == 3) tree.halt();
  }
  return 0;
}
