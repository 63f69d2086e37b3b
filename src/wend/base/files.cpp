#include "wend/base/files.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>

#include "wend/base/builtin.hpp"
#include "wend/base/file_writer.hpp"
#include "wend/base/read_log.hpp"
#include "wend/base/try.hpp"

namespace wend {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(bytes.size() * 2 + 4, '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  // With no mark, UTF-16 shows itself by the zero half of its first, ASCII, letter.
  if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) return bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE";
  return nullptr;
}

std::string with_unix_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
    } else if (i + 1 == text.size() || text[i + 1] != '\n') {
      plain += '\n';
    }
  }
  return plain;
}

}  // namespace

Result<std::string> read_bytes(const std::filesystem::path& path, std::size_t max_bytes) {
  if (const auto bytes = builtin_bytes(path)) return std::string(*bytes);
  const auto unreadable = [&] { return refuse({path}, fmt::format("cannot read the file: {}", std::strerror(errno))); };
  const auto too_large = [&] {
    return refuse({path}, fmt::format("the file is larger than the limit of {:g} MiB", max_bytes / 1048576.0));
  };

  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) return unreadable();
  std::string bytes;
  std::error_code not_regular;
  if (const auto size = std::filesystem::file_size(path, not_regular); !not_regular) {
    if (size > max_bytes) return too_large();
    bytes.reserve(size);
  }
  std::array<char, 1 << 16> block;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    if (bytes.size() + count > max_bytes) return too_large();
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) return unreadable();
  ReadLog::note(path, bytes);
  return bytes;
}

Result<std::string> read_text(const std::filesystem::path& path, std::size_t max_bytes) {
  return read_bytes(path, max_bytes).and_then([&](const std::string& bytes) { return decode_text(bytes, path); });
}

Result<std::string> decode_text(std::string_view bytes, const std::string& file) {
  std::optional<std::string> text;
  if (const char* encoding = wide_encoding(bytes)) {
    text = to_utf8(bytes, encoding);
    if (!text) return refuse({file}, fmt::format("the file begins as {} but is cut short or damaged", encoding));
  } else {
    while (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
    for (const char* narrow : {"UTF-8", "GB18030", "ISO-8859-1"}) {
      if (!text) text = to_utf8(bytes, narrow);
    }
  }
  std::string plain = with_unix_line_ends(text.value_or(std::string(bytes)));
  if (const std::size_t zero = plain.find('\0'); zero != std::string::npos) {
    const auto line = 1 + std::count(plain.begin(), plain.begin() + static_cast<std::ptrdiff_t>(zero), '\n');
    return refuse({file, static_cast<int>(line)}, "the file holds a zero byte, so it is damaged or is not text");
  }
  return plain;
}

Result<void> write_file(const std::filesystem::path& path, std::string_view bytes) {
  WEND_TRY(FileWriter writer, FileWriter::open(path));
  writer.append(bytes);
  return writer.commit();
}

}  // namespace wend
