#include <cstdint>
#include <string>

#include "wend/mapping/graph_file.hpp"
#include "wend/mapping/map_painter.hpp"
#include "wend/mapping/mapper.hpp"

namespace {

/// The fuzzer would never guess the checksum.
std::string with_crc32(std::string bytes) {
  std::uint32_t sum = ~0U;
  for (const unsigned char byte : bytes) {
    sum ^= byte;
    for (int bit = 0; bit < 8; ++bit) sum = (sum >> 1) ^ (sum % 2 * 0xEDB88320U);
  }
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(~sum >> shift);
  return bytes;
}

}  // namespace

// Whatever is accepted must be safe to optimise and to draw.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wend::mapping;
  auto graph = decode_graph(with_crc32({data, data + size}), "fuzz");
  if (!graph) return 0;
  static const MapperParams params{.resolution_m = 1};
  Mapper mapper(params, std::move(*graph));
  mapper.settle();
  static_cast<void>(MapPainter(params).update(mapper.graph()));
  return 0;
}
