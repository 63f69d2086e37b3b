#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string_view>

#include "wend/base/diagnostic.hpp"

namespace wend::recordings {

class ByteStream {
 public:
  virtual ~ByteStream() = default;

  /// Fills `buffer` and returns the count, which is short only at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;
  /// How much has been read, from 0 to 1.
  [[nodiscard]] virtual double progress() const = 0;
  /// Why the bytes ended before they should have, or nothing.
  [[nodiscard]] virtual std::string_view fault() const = 0;
};

/// A file's bytes, unpacked on the way if it is in the gzip or the xz format.
[[nodiscard]] Result<std::unique_ptr<ByteStream>> open_bytes(const std::filesystem::path& path);

}  // namespace wend::recordings
