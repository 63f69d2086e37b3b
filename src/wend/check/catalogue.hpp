#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "wend/params/section.hpp"

namespace wend::check {

enum class ValueType { kFlag, kNumber, kOther };

/// What Nav2 would read of some settings, given the plugins that they list.
struct Nav2View {
  std::map<std::string, ValueType, std::less<>> parameters;  // By whole key.
  /// The sections of servers and plugins, each with its class if it has one.
  std::map<std::string, std::string, std::less<>> sections;
  std::vector<std::string> listing;  // The sections that hold lists of other sections.
  std::vector<std::string> listed;   // The sections that such a list names.
  std::vector<std::string> open;     // Those of foreign classes, in which any key may be right.
  Diagnostics diagnostics;           // Of plugins that are foreign, of the wrong kind, or have no class.
};

/// By the catalogue in share/nav2/.
[[nodiscard]] Nav2View nav2_view(const params::Section& root);

[[nodiscard]] std::vector<std::string> nav2_servers();
/// The classes that have a parameter of this name.
[[nodiscard]] std::vector<std::string> classes_with(std::string_view name);

}  // namespace wend::check
