#include "wend/tree/expression.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "wend/base/text.hpp"
#include "wend/base/try.hpp"

namespace wend::tree {
namespace {

template <class T>
using Evaluated = tl::expected<T, std::string>;

Scalar truth(bool condition) { return condition ? 1.0 : 0.0; }

std::string as_text(const Scalar& value) {
  const auto* text = std::get_if<std::string>(&value);
  return text ? *text : fmt::format("{}", std::get<double>(value));
}

Evaluated<double> as_number(const Scalar& value) {
  const auto* text = std::get_if<std::string>(&value);
  if (!text) return std::get<double>(value);
  if (const auto flag = parse_flag(*text)) return *flag ? 1.0 : 0.0;
  if (const auto number = parse_number(*text)) return *number;
  return tl::unexpected(fmt::format("'{}' is not a number", *text));
}

Evaluated<std::int64_t> as_bits(double number) {
  if (number == std::round(number) && std::abs(number) < 0x1p53) return static_cast<std::int64_t>(number);
  return tl::unexpected(fmt::format("{} is not a whole number", number));
}

/// `order` is negative, zero or positive as the left side is less than, equal to or greater than the right.
std::optional<Scalar> compare(std::string_view symbol, double order) {
  if (symbol == "==") return truth(order == 0);
  if (symbol == "!=") return truth(order != 0);
  if (symbol == "<") return truth(order < 0);
  if (symbol == ">") return truth(order > 0);
  if (symbol == "<=") return truth(order <= 0);
  if (symbol == ">=") return truth(order >= 0);
  return std::nullopt;
}

Evaluated<Scalar> combine_numbers(std::string_view symbol, double left, double right) {
  const bool same = std::abs(left - right) <= std::numeric_limits<float>::epsilon();
  if (auto verdict = compare(symbol, same ? 0 : left - right)) return *verdict;
  if (symbol == "+") return left + right;
  if (symbol == "-") return left - right;
  if (symbol == "*") return left * right;
  if (symbol == "/") return right == 0 ? Evaluated<Scalar>(tl::unexpect, "a number is divided by zero") : left / right;
  WEND_TRY(const std::int64_t a, as_bits(left));
  WEND_TRY(const std::int64_t b, as_bits(right));
  if (symbol == "&") return static_cast<double>(a & b);
  return static_cast<double>(symbol == "|" ? a | b : a ^ b);
}

Evaluated<Scalar> combine(std::string_view symbol, const Scalar& left, const Scalar& right) {
  const bool texts = std::holds_alternative<std::string>(left) && std::holds_alternative<std::string>(right);
  if (symbol == ".." || (texts && symbol == "+")) {
    std::string joined = as_text(left) + as_text(right);
    if (joined.size() > kMaxScriptTextBytes)
      return tl::unexpected(fmt::format("a text grows past {} bytes", kMaxScriptTextBytes));
    return joined;
  }
  if (texts) {
    if (auto verdict = compare(symbol, std::get<std::string>(left).compare(std::get<std::string>(right))))
      return *verdict;
  }
  WEND_TRY(const double a, as_number(left));
  WEND_TRY(const double b, as_number(right));
  return combine_numbers(symbol, a, b);
}

struct Evaluator {
  const std::vector<Term>& terms;
  // A chained comparison uses its middle twice, which nesting could multiply without bound.
  std::size_t steps_left = 8 * terms.size();

  Evaluated<Scalar> value(std::size_t place) {
    if (steps_left-- == 0) return tl::unexpected<std::string>("comparisons are chained too deeply");
    const Term& term = terms[place];
    switch (term.form) {
      case Term::Form::kConstant: return term.constant;
      case Term::Form::kKey: return read(term);
      case Term::Form::kPrefix: return prefix(term);
      case Term::Form::kInfix: return infix(term);
      case Term::Form::kAssignment: return assign(term);
      case Term::Form::kChoice: break;
    }
    WEND_TRY(const Scalar condition, value(term.operands[0]));
    return value(term.operands[is_true(condition) ? 1 : 2]);
  }

  static Evaluated<Scalar> read(const Term& key) {
    if (const auto* number = key.entry->get<double>()) return *number;
    if (const auto* text = key.entry->get<std::string>()) return *text;
    return tl::unexpected(fmt::format(
        "the key '{}' {}", key.symbol,
        key.entry->value().has_value() ? "holds neither a number nor text" : "has no value; give it one with :="));
  }

  Evaluated<Scalar> prefix(const Term& term) {
    WEND_TRY(const Scalar operand, value(term.operands[0]));
    if (term.symbol == "!") return truth(!is_true(operand));
    WEND_TRY(const double number, as_number(operand));
    return term.symbol == "-" ? Evaluated<Scalar>(-number) : combine_numbers("^", number, -1);
  }

  Evaluated<Scalar> infix(const Term& term) {
    WEND_TRY(const Scalar left, value(term.operands[0]));
    const bool logical = term.symbol == "&&" || term.symbol == "||";
    if (logical && is_true(left) == (term.symbol == "||")) return truth(is_true(left));
    WEND_TRY(const Scalar right, value(term.operands[1]));
    if (logical) return truth(is_true(right));
    return term.symbol == ";" ? right : combine(term.symbol, left, right);
  }

  Evaluated<Scalar> assign(const Term& term) {
    const Term& key = terms[term.operands[0]];
    const Term& source = terms[term.operands[1]];
    // Poses and paths can be copied, though nothing can be worked out from them.
    if ((term.symbol == ":=" || term.symbol == "=") && source.entry && source.entry->value().has_value()) {
      key.entry->set(source.entry->value());
      return read(key).value_or(truth(true));
    }
    WEND_TRY(Scalar result, value(term.operands[1]));
    if (term.symbol != ":=" && term.symbol != "=") {
      WEND_TRY(const Scalar before, read(key));
      WEND_TRY(result, combine(std::string_view(term.symbol).substr(0, 1), before, result));
    }
    std::visit([&](const auto& held) { key.entry->set(held); }, result);
    return result;
  }
};

}  // namespace

tl::expected<Scalar, std::string> evaluate(const Expression& expression) {
  return Evaluator{expression.terms}.value(expression.terms.size() - 1);
}

bool is_true(const Scalar& value) {
  const auto* text = std::get_if<std::string>(&value);
  return text ? !text->empty() && as_number(value).value_or(1) != 0 : std::get<double>(value) != 0;
}

}  // namespace wend::tree
