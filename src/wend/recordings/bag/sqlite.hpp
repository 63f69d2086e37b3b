#pragma once

#include "wend/recordings/bag/bag.hpp"
#include "wend/recordings/byte_stream.hpp"

namespace wend::recordings {

inline constexpr std::string_view kSqliteMark = "SQLite format 3";

/// `bytes` are `file`'s, unpacked. The file and its folder are never written to: a database that is compressed, or
/// that a crash left with a journal, is read from a copy in the temporary folder.
[[nodiscard]] Result<std::unique_ptr<Bag>> read_sqlite(std::unique_ptr<ByteStream> bytes,
                                                       const std::filesystem::path& file);

}  // namespace wend::recordings
