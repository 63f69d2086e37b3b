#include "wend/params/registry.hpp"

#include <fmt/core.h>

#include "wend/base/text.hpp"

namespace wend::params {

std::string canonical_class(std::string_view written) {
  std::string name;
  for (const char letter : trim(written)) name += letter == '/' ? std::string("::") : std::string(1, letter);
  return name;
}

Diagnostic unknown_class(std::string_view kind, const std::string& written, const std::vector<std::string>& known,
                         const Location& where) {
  const std::string hint = did_you_mean(canonical_class(written), known);
  return {
      Severity::kWarning, where,
      written.empty() ? fmt::format("this {} names no class", kind) : fmt::format("Wend has no {} '{}'", kind, written),
      hint.empty() ? "it has " + join(known, ", ") : hint};
}

}  // namespace wend::params
