#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "wend/base/diagnostic.hpp"

namespace wend {

/// Writes a file piece by piece. It appears whole on commit(), or not at all.
class FileWriter {
 public:
  /// Makes the file's folder if need be.
  [[nodiscard]] static Result<FileWriter> open(const std::filesystem::path& path);
  FileWriter(FileWriter&& other) noexcept;
  FileWriter& operator=(FileWriter&&) = delete;
  ~FileWriter();

  /// A failure is kept for commit() to report.
  void append(std::string_view bytes);
  [[nodiscard]] Result<void> commit();

 private:
  explicit FileWriter(std::filesystem::path path);
  void write_out(std::string_view bytes);
  [[nodiscard]] tl::unexpected<Diagnostic> refusal() const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  int descriptor_ = -1;
  int error_ = 0;
  std::string buffer_;
};

}  // namespace wend
