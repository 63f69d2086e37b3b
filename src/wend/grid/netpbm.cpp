#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "wend/base/try.hpp"
#include "wend/grid/image.hpp"

namespace wend::grid {
namespace {

class NetpbmReader {
 public:
  NetpbmReader(std::string_view bytes, const std::string& file) : bytes_(bytes), file_(file), kind_(bytes[1] - '0') {}

  Result<Image> read() {
    WEND_TRY(const unsigned width, number("width"));
    WEND_TRY(const unsigned height, number("height"));
    WEND_CHECK(check_map_size(width, height, here()));
    if (!is_bitmap()) {
      WEND_TRY(white_, number("highest grey level"));
      if (white_ == 0 || white_ > 65535) return refuse(here(), "the highest grey level must be from 1 to 65535");
    }
    image_ = {static_cast<int>(width), static_cast<int>(height), kind_ % 3 == 0 ? 3 : 1};
    count_ = std::size_t{width} * height * image_.channels;
    WEND_CHECK(kind_ <= 3 ? read_words() : read_binary());
    return std::move(image_);
  }

 private:
  [[nodiscard]] bool is_bitmap() const { return kind_ % 3 == 1; }
  [[nodiscard]] Location here() const {
    return {file_, 1 + static_cast<int>(std::ranges::count(bytes_.substr(0, at_), '\n'))};
  }
  [[nodiscard]] std::uint8_t scaled(unsigned level) const {
    if (is_bitmap()) return level == 0 ? 255 : 0;
    return (std::min(level, white_) * 255 + white_ / 2) / white_;
  }

  void skip_blanks() {
    while (at_ < bytes_.size() && (bytes_[at_] == '#' || static_cast<unsigned char>(bytes_[at_]) <= ' ')) {
      at_ = bytes_[at_] == '#' ? std::min(bytes_.find_first_of("\r\n", at_), bytes_.size()) : at_ + 1;
    }
  }

  Result<unsigned> number(std::string_view what, std::size_t max_digits = 10) {
    skip_blanks();
    if (at_ == bytes_.size()) return refuse(here(), fmt::format("the image is cut short before its {}", what));
    const std::string_view digits = bytes_.substr(at_, max_digits);
    unsigned value = 0;
    const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (parsed.ec != std::errc{}) return refuse(here(), fmt::format("the image's {} is not a whole number", what));
    at_ += parsed.ptr - digits.data();
    return value;
  }

  Result<void> read_words() {
    image_.samples.reserve(std::min(count_, bytes_.size()));
    while (image_.samples.size() < count_) {
      WEND_TRY(const unsigned level, number("next pixel", is_bitmap() ? 1 : 10));
      if (level > white_) return refuse(here(), fmt::format("a pixel of {} is above the highest, {}", level, white_));
      image_.samples.push_back(scaled(level));
    }
    return {};
  }

  Result<void> read_binary() {
    const std::size_t bitmap_row = (image_.width + 7) / 8;
    const std::size_t needed = is_bitmap() ? bitmap_row * image_.height : count_ * (white_ > 255 ? 2 : 1);
    // One blank ends the header, or two where it was written on Windows.
    const bool windows = bytes_.substr(at_).starts_with("\r\n") && bytes_.size() - at_ >= needed + 2;
    const std::string_view body = bytes_.substr(std::min(at_ + (windows ? 2 : 1), bytes_.size()));
    if (body.size() < needed) {
      return refuse({file_}, fmt::format("the image is cut short: it has {} of its {} bytes", body.size(), needed));
    }
    const auto* data = reinterpret_cast<const std::uint8_t*>(body.data());
    if (white_ == 255) {
      image_.samples.assign(data, data + count_);
      return {};
    }
    const auto level = [&](std::size_t i) -> unsigned {
      const std::size_t x = i % image_.width;
      if (is_bitmap()) return data[i / image_.width * bitmap_row + x / 8] & (0x80U >> (x % 8));
      return white_ > 255 ? data[2 * i] * 256U + data[2 * i + 1] : data[i];
    };
    image_.samples.resize(count_);
    for (std::size_t i = 0; i < count_; ++i) image_.samples[i] = scaled(level(i));
    return {};
  }

  std::string_view bytes_;
  const std::string& file_;
  int kind_;  // 1 to 3 are bitmap, grey and colour in text, and 4 to 6 the same in binary.
  std::size_t at_ = 2;
  unsigned white_ = 1;
  std::size_t count_ = 0;
  Image image_;
};

}  // namespace

Result<Image> decode_netpbm(std::string_view bytes, const std::string& file) {
  return NetpbmReader(bytes, file).read();
}

}  // namespace wend::grid
