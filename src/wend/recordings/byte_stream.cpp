#include "wend/recordings/byte_stream.hpp"

#include <lzma.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <string>

namespace wend::recordings {
namespace {

using FileHandle = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

constexpr std::uint64_t kMaxXzMemoryBytes = std::uint64_t{128} << 20;  // Twice what `xz -9` needs.
constexpr std::string_view kPackedDataCut = "the compressed data stops before its end";
constexpr std::string_view kPackedDataDamaged = "the compressed data is damaged";

/// A file read block by block, so that a pipe works too.
class FileBlocks {
 public:
  FileBlocks(FileHandle file, std::uintmax_t size) : file_(std::move(file)), size_(size) {}

  /// What has been read but not consumed: empty only at the end.
  std::span<unsigned char> waiting() {
    if (begin_ == end_) {
      before_ += end_;
      begin_ = 0;
      end_ = std::fread(block_.data(), 1, block_.size(), file_.get());
    }
    return {block_.data() + begin_, end_ - begin_};
  }
  void consume(std::size_t count) { begin_ += count; }
  bool starts_with(std::string_view mark) {
    const auto bytes = waiting();
    return bytes.size() >= mark.size() && std::memcmp(bytes.data(), mark.data(), mark.size()) == 0;
  }
  [[nodiscard]] bool failed() const { return std::ferror(file_.get()) != 0; }
  [[nodiscard]] double progress() const { return size_ == 0 ? 0 : std::min(1.0, 1.0 * (before_ + begin_) / size_); }

 private:
  FileHandle file_;
  std::uintmax_t size_;
  std::uintmax_t before_ = 0;
  std::array<unsigned char, 1 << 15> block_{};
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

/// Passes a file's bytes through unpack(), which here only copies them.
class FileStream : public ByteStream {
 public:
  explicit FileStream(FileBlocks blocks) : blocks_(std::move(blocks)) {}
  FileStream(const FileStream&) = delete;
  FileStream& operator=(const FileStream&) = delete;

  std::size_t read(std::span<char> buffer) final {
    std::span<unsigned char> out(reinterpret_cast<unsigned char*>(buffer.data()), buffer.size());
    while (!out.empty() && !ended_) {
      const auto in = blocks_.waiting();
      const Step step = unpack(in, out);
      blocks_.consume(step.taken);
      out = out.subspan(step.given);
      if (step.taken == 0 && step.given == 0) end(in.empty() ? kPackedDataCut : kPackedDataDamaged);
    }
    return buffer.size() - out.size();
  }
  [[nodiscard]] double progress() const final { return blocks_.progress(); }
  [[nodiscard]] std::string_view fault() const final { return blocks_.failed() ? "the disk gave an error" : fault_; }

 protected:
  struct Step {
    std::size_t taken = 0;
    std::size_t given = 0;
  };

  virtual Step unpack(std::span<unsigned char> in, std::span<unsigned char> out) {
    const std::size_t count = std::min(in.size(), out.size());
    std::copy_n(in.begin(), count, out.begin());
    if (count == 0) end();
    return {count, count};
  }
  void end(std::string_view fault = {}) {
    if (!ended_) fault_ = fault;
    ended_ = true;
  }

 private:
  FileBlocks blocks_;
  bool ended_ = false;
  std::string_view fault_;
};

class GzipStream final : public FileStream {
 public:
  explicit GzipStream(FileBlocks blocks) : FileStream(std::move(blocks)) {
    constexpr int kExpectGzipHeader = 16;
    inflateInit2(&zlib_, MAX_WBITS + kExpectGzipHeader);
  }
  ~GzipStream() override { inflateEnd(&zlib_); }

 private:
  Step unpack(std::span<unsigned char> in, std::span<unsigned char> out) override {
    if (member_ended_ && in.empty()) {
      end();
      return {};
    }
    if (member_ended_) inflateReset(&zlib_);  // Files joined with `cat` are one file.
    zlib_.next_in = in.data();
    zlib_.avail_in = in.size();
    zlib_.next_out = out.data();
    zlib_.avail_out = out.size();
    const int status = inflate(&zlib_, Z_NO_FLUSH);
    member_ended_ = status == Z_STREAM_END;
    if (status != Z_OK && status != Z_BUF_ERROR && !member_ended_) end(kPackedDataDamaged);
    return {in.size() - zlib_.avail_in, out.size() - zlib_.avail_out};
  }

  z_stream zlib_{};
  bool member_ended_ = false;
};

class XzStream final : public FileStream {
 public:
  explicit XzStream(FileBlocks blocks) : FileStream(std::move(blocks)) {
    if (lzma_stream_decoder(&xz_, kMaxXzMemoryBytes, LZMA_CONCATENATED) != LZMA_OK) end("there is too little memory");
  }
  ~XzStream() override { lzma_end(&xz_); }

 private:
  Step unpack(std::span<unsigned char> in, std::span<unsigned char> out) override {
    xz_.next_in = in.data();
    xz_.avail_in = in.size();
    xz_.next_out = out.data();
    xz_.avail_out = out.size();
    const lzma_ret status = lzma_code(&xz_, in.empty() ? LZMA_FINISH : LZMA_RUN);
    if (status == LZMA_STREAM_END) end();
    if (status == LZMA_MEMLIMIT_ERROR) end("unpacking would take more than the limit of 128 MiB");
    if (status != LZMA_OK && status != LZMA_BUF_ERROR) end(kPackedDataDamaged);
    return {in.size() - xz_.avail_in, out.size() - xz_.avail_out};
  }

  lzma_stream xz_{};
};

}  // namespace

Result<std::unique_ptr<ByteStream>> open_bytes(const std::filesystem::path& path) {
  const auto unreadable = [&] { return refuse({path}, std::string("cannot read the file: ") + std::strerror(errno)); };
  FileHandle file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) return unreadable();
  std::error_code not_regular;
  const auto size = std::filesystem::file_size(path, not_regular);
  FileBlocks blocks(std::move(file), not_regular ? 0 : size);
  if (blocks.waiting().empty() && blocks.failed()) return unreadable();
  if (blocks.starts_with("\x1F\x8B")) return std::make_unique<GzipStream>(std::move(blocks));
  if (blocks.starts_with("\xFD\x37zXZ")) return std::make_unique<XzStream>(std::move(blocks));
  return std::make_unique<FileStream>(std::move(blocks));
}

}  // namespace wend::recordings
