#include "wend/base/diagnostic.hpp"

#include <algorithm>

namespace wend {

tl::unexpected<Diagnostic> refuse(Location where, std::string message, std::string hint) {
  return tl::unexpected(Diagnostic{Severity::kError, std::move(where), std::move(message), std::move(hint)});
}

std::string_view to_string(Severity severity) {
  switch (severity) {
    case Severity::kNote: return "note";
    case Severity::kWarning: return "warning";
    case Severity::kError: break;
  }
  return "error";
}

std::string to_string(const Location& where) {
  return where.line > 0 ? where.file + ":" + std::to_string(where.line) : where.file;
}

std::string to_string(const Diagnostic& diagnostic) {
  std::string text = diagnostic.where.file.empty() ? "" : to_string(diagnostic.where) + ": ";
  text.append(to_string(diagnostic.severity)).append(": ").append(diagnostic.message);
  if (!diagnostic.hint.empty()) text.append("; ").append(diagnostic.hint);
  return text;
}

const Diagnostic* first_error(const Diagnostics& diagnostics) {
  const auto found = std::ranges::find(diagnostics, Severity::kError, &Diagnostic::severity);
  return found == diagnostics.end() ? nullptr : &*found;
}

}  // namespace wend
