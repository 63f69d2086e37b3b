#include <algorithm>
#include <cctype>
#include <charconv>

#include "wend/base/text.hpp"
#include "wend/base/try.hpp"
#include "wend/tree/expression.hpp"

namespace wend::tree {
namespace {

template <class T>
using Parsed = tl::expected<T, std::string>;
using Tokens = std::vector<std::string_view>;

enum Precedence { kAssignment, kChoice, kOr, kAnd, kComparison, kJoin, kBitOr, kBitAnd, kSum, kProduct, kPrefix };

struct Infix {
  std::string_view symbol;
  Precedence precedence;
};

constexpr std::array<Infix, 23> kInfixes{{
    {":=", kAssignment}, {"=", kAssignment}, {"+=", kAssignment}, {"-=", kAssignment}, {"*=", kAssignment},
    {"/=", kAssignment}, {"?", kChoice},     {"||", kOr},         {"&&", kAnd},        {"==", kComparison},
    {"!=", kComparison}, {"<", kComparison}, {">", kComparison},  {"<=", kComparison}, {">=", kComparison},
    {"..", kJoin},       {"|", kBitOr},      {"^", kBitOr},       {"&", kBitAnd},      {"+", kSum},
    {"-", kSum},         {"*", kProduct},    {"/", kProduct},
}};

const Infix* find_infix(std::string_view symbol) {
  const auto* found = std::ranges::find(kInfixes, symbol, &Infix::symbol);
  return found == kInfixes.end() ? nullptr : found;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_quote(char c) { return c == '\'' || c == '"'; }
bool is_word(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return byte >= 0x80 || std::isalnum(byte) || c == '_' || c == '@';
}

/// Zero for a text whose quote is not closed.
std::size_t token_length(std::string_view text) {
  if (is_quote(text[0])) return text.find(text[0], 1) + 1;
  if (!is_word(text[0])) return text.size() > 1 && find_infix(text.substr(0, 2)) ? 2 : 1;
  const bool decimal = is_digit(text[0]) && !text.starts_with("0x");
  const auto goes_on = [&](std::size_t i) {
    if (is_word(text[i])) return true;
    if (text[i] == '.') return decimal && !text.substr(i).starts_with("..");
    return decimal && (text[i] == '-' || text[i] == '+') && (text[i - 1] == 'e' || text[i - 1] == 'E');
  };
  std::size_t length = 1;
  while (length < text.size() && goes_on(length)) ++length;
  return length;
}

Parsed<Tokens> tokenize(std::string_view text) {
  Tokens tokens;
  while (!(text = trim(text)).empty()) {
    const std::size_t length = token_length(text);
    if (length == 0) return tl::unexpected<std::string>("a quote is not closed");
    if (tokens.size() == kMaxScriptTokens) {
      return tl::unexpected<std::string>("the script has over " + std::to_string(kMaxScriptTokens) +
                                         " words and signs");
    }
    tokens.push_back(text.substr(0, length));
    text.remove_prefix(length);
  }
  return tokens;
}

std::optional<double> parse_literal_number(std::string_view token) {
  if (!token.starts_with("0x")) return parse_number(token);
  std::uint32_t bits = 0;
  const char* end = token.data() + token.size();
  const auto read = std::from_chars(token.data() + 2, end, bits, 16);
  return read.ec == std::errc{} && read.ptr == end ? std::optional<double>(bits) : std::nullopt;
}

/// Precedence climbing. Each step returns the place of the term that it added.
class ExpressionParser {
 public:
  ExpressionParser(Tokens tokens, Blackboard& blackboard) : tokens_(std::move(tokens)), blackboard_(blackboard) {}

  Parsed<Expression> whole() {
    WEND_TRY(std::size_t so_far, expression(kAssignment));
    while (!peek().empty()) {
      if (take(";")) continue;  // It may be left out, as it often is at the end of a line.
      WEND_TRY(const std::size_t statement, expression(kAssignment));
      so_far = add({Form::kInfix, ";", {so_far, statement}});
    }
    return Expression{std::move(terms_)};
  }

 private:
  using Form = Term::Form;

  Parsed<std::size_t> expression(int lowest) {
    WEND_TRY(std::size_t left, operand());
    std::optional<std::size_t> compared;  // In "0 < x < 9", the x.
    for (const Infix* infix = nullptr; (infix = find_infix(peek())) && infix->precedence >= lowest;) {
      ++next_;
      if (infix->precedence == kChoice) {
        WEND_TRY(left, choice(left));
        continue;
      }
      const bool assigns = infix->precedence == kAssignment;
      if (assigns && terms_[left].form != Form::kKey)
        return tl::unexpected<std::string>("only a key can be given a value");
      WEND_TRY(const std::size_t right, expression(infix->precedence + (assigns ? 0 : 1)));
      const std::string symbol(infix->symbol);
      if (compared && infix->precedence == kComparison) {
        left = add({Form::kInfix, "&&", {left, add({Form::kInfix, symbol, {*compared, right}})}});
      } else {
        left = add({assigns ? Form::kAssignment : Form::kInfix, symbol, {left, right}});
      }
      compared = infix->precedence == kComparison ? std::optional(right) : std::nullopt;
    }
    return left;
  }

  Parsed<std::size_t> choice(std::size_t condition) {
    WEND_TRY(const std::size_t if_true, expression(kAssignment));
    if (!take(":")) return mistake("':'");
    WEND_TRY(const std::size_t if_false, expression(kChoice));
    return add({Form::kChoice, "?", {condition, if_true, if_false}});
  }

  Parsed<std::size_t> operand() {
    const std::string_view token = peek();
    if (take("(")) {
      WEND_TRY(const std::size_t inner, expression(kAssignment));
      if (!take(")")) return mistake("')'");
      return inner;
    }
    if (take("-") || take("!") || take("~")) {
      WEND_TRY(const std::size_t inner, expression(kPrefix));
      return add({Form::kPrefix, std::string(token), {inner}});
    }
    if (token.empty() || !(is_word(token[0]) || is_quote(token[0]))) return mistake("a value");
    ++next_;
    if (is_quote(token[0])) return add({.constant = std::string(token.substr(1, token.size() - 2))});
    if (token == "true" || token == "false") return add({.constant = token == "true" ? 1.0 : 0.0});
    if (!is_digit(token[0]))
      return add({.form = Form::kKey, .symbol = std::string(token), .entry = &blackboard_[token]});
    if (const auto number = parse_literal_number(token)) return add({.constant = *number});
    return tl::unexpected<std::string>("'" + std::string(token) + "' is not a number");
  }

  [[nodiscard]] std::string_view peek() const { return next_ < tokens_.size() ? tokens_[next_] : std::string_view(); }
  bool take(std::string_view token) {
    const bool found = peek() == token;
    if (found) ++next_;
    return found;
  }
  std::size_t add(Term term) {
    terms_.push_back(std::move(term));
    return terms_.size() - 1;
  }
  [[nodiscard]] tl::unexpected<std::string> mistake(const std::string& wanted) const {
    return tl::unexpected(wanted + " is missing " +
                          (peek().empty() ? "at the end" : "before '" + std::string(peek()) + "'"));
  }

  Tokens tokens_;
  std::size_t next_ = 0;
  Blackboard& blackboard_;
  std::vector<Term> terms_;
};

}  // namespace

tl::expected<Expression, std::string> parse_expression(std::string_view text, Blackboard& blackboard) {
  WEND_TRY(Tokens tokens, tokenize(text));
  return ExpressionParser(std::move(tokens), blackboard).whole();
}

}  // namespace wend::tree
