#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "wend/recordings/byte_stream.hpp"

namespace wend::recordings {

inline constexpr std::string_view kZstdMark = "\x28\xB5\x2F\xFD";

// These replace `out` with as much as can be unpacked, up to kMaxRecordBytes, and say whether that was all.
[[nodiscard]] bool unpack_zstd(std::string_view packed, std::string& out);
[[nodiscard]] bool unpack_lz4(std::string_view packed, std::string& out);

[[nodiscard]] std::unique_ptr<ByteStream> unpack_zstd_stream(std::unique_ptr<ByteStream> packed);

}  // namespace wend::recordings
