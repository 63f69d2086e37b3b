#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace wend {

/// Sixteen hex digits that change when the bytes do. It guards against accidents, not forgery.
[[nodiscard]] std::string digest_of(std::string_view bytes);

/// While it lasts, lists the files that this thread reads whole: those that a result depends on, however they were
/// named.
class ReadLog {
 public:
  ReadLog();
  ~ReadLog();
  ReadLog(const ReadLog&) = delete;
  ReadLog& operator=(const ReadLog&) = delete;

  /// The digest of each file, by its absolute path.
  [[nodiscard]] const std::map<std::string, std::string>& files() const { return files_; }
  static void note(const std::filesystem::path& file, std::string_view bytes);

 private:
  ReadLog* outer_;
  std::map<std::string, std::string> files_;
};

}  // namespace wend
