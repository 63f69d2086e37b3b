#pragma once

#include "wend/recordings/bag/bag.hpp"
#include "wend/recordings/byte_stream.hpp"

namespace wend::recordings {

inline constexpr std::string_view kMcapMark = "\x89MCAP0\r\n";

/// Reads from front to back and never needs the index, which a recorder writes last. `file` is for messages.
[[nodiscard]] std::unique_ptr<Bag> read_mcap(std::unique_ptr<ByteStream> bytes, std::string file);

}  // namespace wend::recordings
