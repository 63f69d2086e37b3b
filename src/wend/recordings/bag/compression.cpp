#include "wend/recordings/bag/compression.hpp"

#include <lz4frame.h>
#include <zstd.h>

#include <algorithm>
#include <array>

#include "wend/recordings/bag/bag.hpp"

namespace wend::recordings {
namespace {

using ZstdContext = std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)>;

struct Unpacked {
  std::size_t taken = 0;
  std::size_t given = 0;
  bool frame_ended = false;
};

Unpacked zstd_step(ZSTD_DCtx* context, std::string_view packed, std::span<char> room) {
  ZSTD_inBuffer in{packed.data(), packed.size(), 0};
  ZSTD_outBuffer out{room.data(), room.size(), 0};
  const std::size_t status = ZSTD_decompressStream(context, &out, &in);
  return ZSTD_isError(status) != 0 ? Unpacked{} : Unpacked{in.pos, out.pos, status == 0};
}

/// The output grows as it comes, so a size that is only claimed takes no memory.
template <class Stepper>
bool unpack_all(std::string_view packed, std::string& out, Stepper step) {
  out.clear();
  for (std::size_t size = 0; size < kMaxRecordBytes;) {
    if (size == out.size()) out.resize(std::min(2 * (size + packed.size()) + 1024, kMaxRecordBytes));
    const Unpacked done = step(packed, std::span(out).subspan(size));
    packed.remove_prefix(done.taken);
    size += done.given;
    const bool whole = done.frame_ended && packed.empty();
    if (whole || done.taken + done.given == 0) {
      out.resize(size);
      return whole;
    }
  }
  return false;
}

class ZstdStream final : public ByteStream {
 public:
  explicit ZstdStream(std::unique_ptr<ByteStream> packed) : packed_(std::move(packed)) {}

  std::size_t read(std::span<char> buffer) override {
    std::size_t size = 0;
    while (size < buffer.size() && !ended_) {
      if (waiting_.empty()) waiting_ = {block_.data(), packed_->read(block_)};
      const Unpacked done = zstd_step(context_.get(), waiting_, buffer.subspan(size));
      waiting_.remove_prefix(done.taken);
      size += done.given;
      ended_ = done.taken + done.given == 0;
      if (!ended_) between_frames_ = done.frame_ended;
    }
    return size;
  }
  [[nodiscard]] double progress() const override { return packed_->progress(); }
  [[nodiscard]] std::string_view fault() const override {
    const bool sound = !ended_ || (between_frames_ && waiting_.empty());
    return sound ? packed_->fault() : "the compressed data is cut short or damaged";
  }

 private:
  std::unique_ptr<ByteStream> packed_;
  ZstdContext context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  std::array<char, 1 << 15> block_{};
  std::string_view waiting_;
  bool between_frames_ = false;
  bool ended_ = false;
};

}  // namespace

bool unpack_zstd(std::string_view packed, std::string& out) {
  const ZstdContext context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  return unpack_all(packed, out,
                    [&](std::string_view rest, std::span<char> room) { return zstd_step(context.get(), rest, room); });
}

bool unpack_lz4(std::string_view packed, std::string& out) {
  LZ4F_dctx* made = nullptr;
  if (LZ4F_isError(LZ4F_createDecompressionContext(&made, LZ4F_VERSION)) != 0) return false;
  const std::unique_ptr<LZ4F_dctx, decltype(&LZ4F_freeDecompressionContext)> context(made,
                                                                                     LZ4F_freeDecompressionContext);
  return unpack_all(packed, out, [&](std::string_view rest, std::span<char> room) {
    Unpacked done{rest.size(), room.size()};
    const std::size_t status = LZ4F_decompress(made, room.data(), &done.given, rest.data(), &done.taken, nullptr);
    done.frame_ended = status == 0;
    return LZ4F_isError(status) != 0 ? Unpacked{} : done;
  });
}

std::unique_ptr<ByteStream> unpack_zstd_stream(std::unique_ptr<ByteStream> packed) {
  return std::make_unique<ZstdStream>(std::move(packed));
}

}  // namespace wend::recordings
