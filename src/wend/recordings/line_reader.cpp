#include "wend/recordings/line_reader.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace wend::recordings {

LineReader::Line LineReader::next() {
  if (lines_ < std::numeric_limits<int>::max()) ++lines_;
  while (true) {
    const std::string_view rest = std::string_view(text_).substr(begin_);
    if (const std::size_t end = rest.find('\n'); end != std::string_view::npos) {
      begin_ += end + 1;
      return {rest.substr(0, end), lines_, Ending::kNewline};
    }
    if (rest.size() > kMaxLineBytes) return {rest, lines_, Ending::kTooLong};
    if (!refill()) return {text_, lines_, Ending::kEndOfFile};
  }
}

bool LineReader::refill() {
  text_.erase(0, begin_);
  begin_ = 0;
  std::array<char, 1 << 14> buffer;
  std::string_view block(buffer.data(), bytes_->read(buffer));
  if (block.empty()) return false;
  if (!started_) {
    started_ = true;
    const std::string_view head = block.substr(0, 4);
    wide_ = head.find('\0') != std::string_view::npos && head.find_first_not_of('\0') != std::string_view::npos;
    block.remove_prefix(std::min(block.size(), block.find_first_not_of("\xEF\xBB\xBF\xFE\xFF")));
  }
  if (!wide_ && !after_return_ && block.find('\r') == std::string_view::npos) {
    text_ += block;
    return true;
  }
  for (const char byte : block) {
    if (wide_ && byte == '\0') continue;
    if (byte != '\n' || !after_return_) text_ += byte == '\r' ? '\n' : byte;
    after_return_ = byte == '\r';
  }
  return true;
}

}  // namespace wend::recordings
