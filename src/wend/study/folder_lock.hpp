#pragma once

#include <filesystem>
#include <utility>

#include "wend/base/diagnostic.hpp"

namespace wend::study {

/// A lock that the system lifts when its process ends, however it ends.
class FolderLock {
 public:
  enum class Mode { kAlone, kShared };

  /// Makes the file and its folder if need be. It is refused if others still hold the lock after `patience_s`.
  [[nodiscard]] static Result<FolderLock> take(const std::filesystem::path& file, Mode mode, double patience_s);
  FolderLock(FolderLock&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  FolderLock& operator=(FolderLock&&) = delete;
  ~FolderLock();

 private:
  explicit FolderLock(int descriptor) : descriptor_(descriptor) {}
  int descriptor_;
};

}  // namespace wend::study
