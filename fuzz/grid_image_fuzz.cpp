#include <cstdint>

#include "wend/grid/map_format.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto image = wend::grid::decode_image({reinterpret_cast<const char*>(data), size}, "fuzz");
  if (image && wend::grid::to_map(*image, {}).cells.size() * image->channels != image->samples.size()) __builtin_trap();
  return 0;
}
