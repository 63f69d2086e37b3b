#include "support/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <stdexcept>

#include "support/files.hpp"
#include "wend/base/files.hpp"

namespace wend::test {

Finished run_program(const std::vector<std::string>& arguments) {
  const TempFolder folder;
  const auto out = folder.path() / "out";
  const auto err = folder.path() / "err";
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY | O_CREAT, 0600);
  std::vector<char*> words(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) words[i] = const_cast<char*>(arguments[i].c_str());

  pid_t child = 0;
  const int error = posix_spawnp(&child, words.front(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + arguments.front());
  int status = 0;
  waitpid(child, &status, 0);
  constexpr std::size_t kMostOutput = std::size_t{1} << 28;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_bytes(out, kMostOutput).value(),
          read_bytes(err, kMostOutput).value()};
}

std::string wend_program() { return std::filesystem::read_symlink("/proc/self/exe").replace_filename("wend"); }

Finished run_wend(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), wend_program());
  return run_program(arguments);
}

}  // namespace wend::test
