#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "wend/base/yaml.hpp"
#include "wend/cli/command.hpp"

namespace wend::lab {
struct Scenario;
}

namespace wend::cli {

inline constexpr const char* kDemo = "builtin:/scenarios/demo.yaml";

/// A scenario on the command line: its file, and a flag for each of its keys.
class ScenarioFlags {
 public:
  /// The command keeps pointers into this object. With no `name`, it adds only the flags.
  void add_to(Command& command, const std::string& name = "SCENARIO", const std::string& what = "A scenario file");

  /// For commands that also take a log or a bag in the scenario's place.
  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] bool names_recording() const;
  [[nodiscard]] ScenarioFlags without_file() const;

  /// Whether no scenario, map, world or goal was given.
  [[nodiscard]] bool names_no_place() const;
  /// The flags laid over the file. With no file, they are laid over the scenario `fallback`, if it is named.
  [[nodiscard]] Result<Yaml> document(const std::string& fallback = {}) const;
  [[nodiscard]] Result<lab::Scenario> read(const std::string& fallback = {}) const;

 private:
  std::string file_;
  std::map<std::string, std::optional<std::string>> keys_;
  std::vector<std::string> params_;
  std::vector<std::string> set_;
  std::vector<std::string> goals_;
};

}  // namespace wend::cli
