#include "wend/base/file_writer.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

namespace wend {

Result<FileWriter> FileWriter::open(const std::filesystem::path& path) {
  std::error_code error;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  if (error) return refuse({path.parent_path()}, "cannot make the folder: " + error.message());
  FileWriter writer(path);
  if (writer.error_ != 0) return writer.refusal();
  return writer;
}

FileWriter::FileWriter(std::filesystem::path path)
    : path_(std::move(path)),
      draft_(path_.parent_path() / fmt::format(".{}.{}.part", path_.filename().string(), gettid())),
      descriptor_(::open(draft_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)),
      error_(descriptor_ < 0 ? errno : 0) {}

FileWriter::FileWriter(FileWriter&& other) noexcept
    : path_(std::move(other.path_)),
      draft_(std::exchange(other.draft_, {})),
      descriptor_(std::exchange(other.descriptor_, -1)),
      error_(other.error_),
      buffer_(std::move(other.buffer_)) {}

FileWriter::~FileWriter() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!draft_.empty()) unlink(draft_.c_str());
}

void FileWriter::append(std::string_view bytes) {
  constexpr std::size_t kBufferBytes = 1 << 16;
  if (buffer_.size() + bytes.size() < kBufferBytes) {
    buffer_ += bytes;
    return;
  }
  write_out(buffer_);
  buffer_.clear();
  write_out(bytes);
}

Result<void> FileWriter::commit() {
  write_out(std::exchange(buffer_, {}));
  if (error_ == 0 && (fdatasync(descriptor_) != 0 || std::rename(draft_.c_str(), path_.c_str()) != 0)) error_ = errno;
  if (error_ != 0) return refusal();
  draft_.clear();
  return {};
}

void FileWriter::write_out(std::string_view bytes) {
  while (error_ == 0 && !bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) error_ = errno;
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
}

tl::unexpected<Diagnostic> FileWriter::refusal() const {
  return refuse({path_}, fmt::format("cannot write the file: {}", std::strerror(error_)));
}

}  // namespace wend
