#pragma once

#include <span>
#include <string>

#include "wend/base/text.hpp"
#include "wend/tree/context.hpp"

namespace wend::tree {

/// did_you_mean(), but only for the first mistakes of a tree: the search is slow, and a file may hold thousands.
[[nodiscard]] inline std::string hint_at_name(const Context& context, std::string_view name,
                                              std::span<const std::string> names) {
  constexpr std::size_t kMostHints = 300;
  constexpr std::size_t kLongestName = 80;
  return context.diagnostics.size() < kMostHints && name.size() <= kLongestName ? did_you_mean(name, names) : "";
}

}  // namespace wend::tree
