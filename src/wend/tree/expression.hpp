#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <variant>
#include <vector>

#include "wend/tree/blackboard.hpp"

// The scripting language of BehaviorTree.CPP 4. Errors are sentences without a place.
namespace wend::tree {

inline constexpr std::size_t kMaxScriptTokens = 1000;
inline constexpr std::size_t kMaxScriptTextBytes = 4096;  // Of a text that a script joins together.

/// Flags are the numbers 0 and 1.
using Scalar = std::variant<double, std::string>;

struct Term {
  enum class Form { kConstant, kKey, kPrefix, kInfix, kAssignment, kChoice };

  Form form = Form::kConstant;
  std::string symbol;                     // The operator, or the name of the key.
  std::array<std::size_t, 3> operands{};  // Places among the terms.
  Scalar constant;
  Entry* entry = nullptr;
};

/// Each term comes after its operands, so the last is the whole.
struct Expression {
  std::vector<Term> terms;
};

[[nodiscard]] tl::expected<Expression, std::string> parse_expression(std::string_view text, Blackboard& blackboard);
[[nodiscard]] tl::expected<Scalar, std::string> evaluate(const Expression& expression);
[[nodiscard]] bool is_true(const Scalar& value);

}  // namespace wend::tree
