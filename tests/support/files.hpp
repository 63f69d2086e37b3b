#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string_view>

namespace wend::test {

/// A folder that lasts as long as the object.
class TempFolder {
 public:
  TempFolder();
  ~TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Returns the path of the new file.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

/// The folder that WEND_REFERENCE_DATA names (it holds data/, scenarios/ and tools/), or an empty path.
std::filesystem::path reference_data();

}  // namespace wend::test

#define WEND_SKIP_WITHOUT_REFERENCE_DATA() \
  if (::wend::test::reference_data().empty()) GTEST_SKIP() << "skipped: WEND_REFERENCE_DATA is not set"
