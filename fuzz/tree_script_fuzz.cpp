#include <cstdint>

#include "wend/tree/expression.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wend::tree;
  Blackboard blackboard;
  blackboard["n"].set(3);
  blackboard["s"].set(std::string("text"));
  blackboard["p"].set(std::vector<int>{1});
  if (const auto expression = parse_expression(std::string(data, data + size), blackboard)) {
    static_cast<void>(evaluate(*expression).map(is_true));
  }
  return 0;
}
