#pragma once

#include <string>
#include <utility>
#include <vector>

namespace wend::cli {

/// A command as --help knows it.
struct Usage {
  std::string name;
  std::string summary;
  std::vector<std::pair<std::string, std::string>> options;  // Each name with its help.
  std::vector<Usage> subcommands;
};

[[nodiscard]] Usage usage_of_wend();

[[nodiscard]] std::string man_page(const Usage& wend);
/// For bash, and for zsh after bashcompinit.
[[nodiscard]] std::string shell_completion(const Usage& wend);

}  // namespace wend::cli
