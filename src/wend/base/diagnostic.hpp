#pragma once

#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

namespace wend {

/// An error cannot be read, or would fail in Nav2 too. A warning is a likely mistake, or something that Wend does not
/// have. A note is accepted and has no effect here.
enum class Severity { kNote, kWarning, kError };

struct Location {
  std::string file;
  int line = 0;  // From 1; 0 means the file as a whole.

  friend bool operator==(const Location&, const Location&) = default;
};

/// Something to tell users about their input.
struct Diagnostic {
  Severity severity = Severity::kError;
  Location where;
  std::string message;
  std::string hint;  // The likely fix, if there is one.

  friend bool operator==(const Diagnostic&, const Diagnostic&) = default;
};
using Diagnostics = std::vector<Diagnostic>;

/// A value read from users' input, or why the input was refused.
template <class T>
using Result = tl::expected<T, Diagnostic>;

[[nodiscard]] tl::unexpected<Diagnostic> refuse(Location where, std::string message, std::string hint = {});

[[nodiscard]] std::string_view to_string(Severity severity);
/// "file:line"
[[nodiscard]] std::string to_string(const Location& where);
/// "file:line: error: message; hint"
[[nodiscard]] std::string to_string(const Diagnostic& diagnostic);

/// Null if there is none.
[[nodiscard]] const Diagnostic* first_error(const Diagnostics& diagnostics);

}  // namespace wend
