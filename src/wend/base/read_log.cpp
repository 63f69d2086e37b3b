#include "wend/base/read_log.hpp"

#include <fmt/core.h>

#include <functional>
#include <utility>

namespace wend {
namespace {

thread_local ReadLog* open_log = nullptr;

}  // namespace

std::string digest_of(std::string_view bytes) { return fmt::format("{:016x}", std::hash<std::string_view>{}(bytes)); }

ReadLog::ReadLog() : outer_(std::exchange(open_log, this)) {}
ReadLog::~ReadLog() { open_log = outer_; }

void ReadLog::note(const std::filesystem::path& file, std::string_view bytes) {
  std::error_code no_folder;
  if (open_log != nullptr) open_log->files_[std::filesystem::absolute(file, no_folder)] = digest_of(bytes);
}

}  // namespace wend
