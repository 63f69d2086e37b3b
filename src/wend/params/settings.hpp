#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "wend/base/diagnostic.hpp"

namespace wend {
struct Yaml;
}

namespace wend::params {

/// A value as it was written. Its type is settled when it is read.
struct Setting {
  std::string text;                // A list is kept here too, as "[a, b]".
  std::vector<std::string> items;  // A list's elements.
  bool is_list = false;
  Location where;
  int order = 0;  // Grows with each value set, so that the later of two names for one parameter wins.
};

/// "$(var x)" and "<x>" are filled in by a launch file, which is not here.
[[nodiscard]] bool is_substitution(std::string_view text);

/// Parameter files and overlays, merged into one flat table. A key is the node's name without its namespace, then the
/// parameter's: "controller_server.FollowPath.max_vel_x", "local_costmap.inflation_layer.inflation_radius".
class Settings {
 public:
  /// Lays a ROS 2 parameter file over what is here.
  [[nodiscard]] Result<void> merge_file(const std::filesystem::path& path);
  [[nodiscard]] Result<void> merge_text(const std::string& yaml, const std::string& file);
  /// Sets one key to a value written in YAML: "0.4", "true", "[a, b]".
  [[nodiscard]] Result<void> set(std::string_view key, const std::string& yaml_value,
                                 const Location& where = {"--set"});
  /// Sets the key that `value` has in its parent.
  void set(const Yaml& value);

  /// Null if the key is not set, by name or through a "/**" section.
  [[nodiscard]] const Setting* find(std::string_view key) const;
  [[nodiscard]] const std::map<std::string, Setting, std::less<>>& all() const { return table_; }
  /// Where the section with this key was last opened, or else where a value in it was set.
  [[nodiscard]] Location header_of(const std::string& section) const;
  /// What was odd, but readable, in the files.
  [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }

 private:
  std::map<std::string, Setting, std::less<>> table_;
  std::map<std::string, Location> headers_;
  Diagnostics diagnostics_;
  int next_order_ = 0;

  friend class Flattener;
};

}  // namespace wend::params
