#include <cstdio>
#include <exception>

#include "wend/cli/command.hpp"

int main(int argc, char** argv) {
  try {
    return static_cast<int>(wend::cli::run_command_line(argc, argv));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "wend: stopped by an unexpected error: %s\n", error.what());
    return static_cast<int>(wend::cli::Exit::kFailed);
  }
}
