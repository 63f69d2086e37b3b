#pragma once

#include <tl/expected.hpp>
#include <utility>

// Passing an error up, for Result and Outcome alike.

/// WEND_CHECK(write_file(path, bytes));
#define WEND_CHECK(expression)                                                                                   \
  do {                                                                                                           \
    if (auto wend_checked = (expression); !wend_checked) return tl::unexpected(std::move(wend_checked.error())); \
  } while (false)

/// WEND_TRY(const std::string text, read_text(path));
#define WEND_TRY(target, expression) WEND_TRY_AS(WEND_PASTE(wend_tried_, __LINE__), target, expression)

// NOLINTBEGIN(bugprone-macro-parentheses): `name` and `target` are declarations.
#define WEND_TRY_AS(name, target, expression)                \
  auto name = (expression);                                  \
  if (!name) return tl::unexpected(std::move(name.error())); \
  target = std::move(*name)
// NOLINTEND(bugprone-macro-parentheses)
#define WEND_PASTE(a, b) WEND_PASTE_NOW(a, b)
#define WEND_PASTE_NOW(a, b) a##b
