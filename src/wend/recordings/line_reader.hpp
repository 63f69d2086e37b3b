#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "wend/recordings/byte_stream.hpp"

namespace wend::recordings {

inline constexpr std::size_t kMaxLineBytes = std::size_t{1} << 20;

/// The lines of ASCII text too large to hold at once, with any line ends, byte-order mark or width of character.
class LineReader {
 public:
  enum class Ending { kNewline, kEndOfFile, kTooLong };
  struct Line {
    std::string_view text;  // Good until the next line is read.
    int number = 0;
    Ending ending = Ending::kNewline;
  };

  explicit LineReader(std::unique_ptr<ByteStream> bytes) : bytes_(std::move(bytes)) {}

  /// The last line, which may be empty, is the one that does not end in a newline.
  [[nodiscard]] Line next();
  [[nodiscard]] const ByteStream& bytes() const { return *bytes_; }

 private:
  bool refill();

  std::unique_ptr<ByteStream> bytes_;
  std::string text_;
  std::size_t begin_ = 0;
  int lines_ = 0;
  bool started_ = false;
  bool wide_ = false;
  bool after_return_ = false;
};

}  // namespace wend::recordings
