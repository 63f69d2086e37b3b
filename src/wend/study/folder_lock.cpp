#include "wend/study/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace wend::study {

Result<FolderLock> FolderLock::take(const std::filesystem::path& file, Mode mode, double patience_s) {
  constexpr int kTriesPerSecond = 50;
  std::error_code error;
  std::filesystem::create_directories(file.parent_path(), error);
  if (error) return refuse({file.parent_path()}, "cannot make the folder: " + error.message());
  FolderLock lock(open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  for (int tries = 0; lock.descriptor_ >= 0 && tries <= patience_s * kTriesPerSecond; ++tries) {
    if (flock(lock.descriptor_, (mode == Mode::kAlone ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0) return lock;
    // Some clusters' file systems have no locks; files still appear whole there.
    if (errno != EWOULDBLOCK) return lock;
    usleep(1'000'000 / kTriesPerSecond);
  }
  if (lock.descriptor_ < 0) return refuse({file}, std::string("cannot write the file: ") + std::strerror(errno));
  return refuse({file.parent_path()}, "another batch or tuning is using this folder",
                "wait for it, or choose another --out");
}

FolderLock::~FolderLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

}  // namespace wend::study
