#include <png.h>

#include <cstring>

#include "wend/base/try.hpp"
#include "wend/grid/image.hpp"
#include "wend/grid/picture.hpp"

namespace wend::grid {
namespace {

/// libpng's simplified reader corrects gamma, which would move grey levels across a map's thresholds. The full one
/// reports errors by longjmp, so the two functions that call it hold nothing that needs destroying.
class PngReader {
 public:
  explicit PngReader(std::string_view bytes)
      : bytes_(bytes),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, [](png_structp, png_const_charp) {})),
        info_(png_create_info_struct(png_)) {}
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;

  bool read_header(Image& image) {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_set_read_fn(png_, this, on_read);
    png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_read_info(png_, info_);
    png_set_expand(png_);
    png_set_scale_16(png_);
    passes_ = png_set_interlace_handling(png_);
    png_read_update_info(png_, info_);
    image.width = static_cast<int>(png_get_image_width(png_, info_));
    image.height = static_cast<int>(png_get_image_height(png_, info_));
    image.channels = png_get_channels(png_, info_);
    return true;
  }

  bool read_rows(Image& image) {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    const std::size_t row_bytes = png_get_rowbytes(png_, info_);
    image.samples.reserve(row_bytes * image.height);
    for (int pass = 0; pass < passes_; ++pass) {
      for (int y = 0; y < image.height; ++y) {
        // Memory is touched only as rows arrive, whatever the header claims.
        if (pass == 0) image.samples.resize(row_bytes * (y + 1));
        png_read_row(png_, &image.samples[row_bytes * y], nullptr);
      }
    }
    return true;
  }

  [[nodiscard]] std::string error() const { return "the PNG image cannot be read: " + error_; }

 private:
  static void on_error(png_structp png, png_const_charp message) {
    static_cast<PngReader*>(png_get_error_ptr(png))->error_ = message;
    png_longjmp(png, 1);
  }
  static void on_read(png_structp png, png_bytep out, std::size_t count) {
    std::string_view& bytes = static_cast<PngReader*>(png_get_io_ptr(png))->bytes_;
    if (count > bytes.size()) png_error(png, "it is cut short");
    std::memcpy(out, bytes.data(), count);
    bytes.remove_prefix(count);
  }

  std::string_view bytes_;
  std::string error_;
  int passes_ = 1;
  png_structp png_;
  png_infop info_;
};

}  // namespace

Result<Image> decode_png(std::string_view bytes, const std::string& file) {
  PngReader reader(bytes);
  Image image;
  if (!reader.read_header(image)) return refuse({file}, reader.error());
  WEND_CHECK(check_map_size(image.width, image.height, {file}));
  if (!reader.read_rows(image)) return refuse({file}, reader.error());
  return image;
}

std::string encode_png(const Grid<std::uint8_t>& greys) {
  if (greys.cells.empty()) return encode_png({{1, 1}, 205});  // A PNG has at least one pixel.
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = greys.frame.width;
  image.height = greys.frame.height;
  image.format = PNG_FORMAT_GRAY;
  image.flags = PNG_IMAGE_FLAG_FAST;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  png_image_write_to_memory(&image, bytes.data(), &size, 0, greys.cells.data(), -greys.frame.width, nullptr);
  bytes.resize(size);
  bytes.shrink_to_fit();
  return bytes;
}

}  // namespace wend::grid
