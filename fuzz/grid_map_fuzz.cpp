#include <cstdint>

#include "wend/grid/map_format.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  wend::Diagnostics warnings;
  const auto format = wend::parse_yaml({data, data + size}, "fuzz").and_then([&](const wend::Yaml& document) {
    return wend::grid::read_map_format(document, warnings);
  });
  if (!format) return 0;
  for (const std::int8_t cell : wend::grid::to_map({4, 1, 1, {0, 100, 205, 255}}, *format).cells) {
    if (cell < wend::grid::kUnknown || cell > wend::grid::kOccupied) __builtin_trap();
  }
  return 0;
}
