#include "wend/base/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "wend/base/text.hpp"
#include "wend/base/try.hpp"

namespace wend {

const Yaml* Fields::find(std::string_view key) {
  if (std::ranges::find(known_, key) == known_.end()) known_.emplace_back(key);
  const Yaml* child = map_.find(key);
  return child != nullptr && child->kind != Yaml::Kind::kNull ? child : nullptr;
}

std::optional<double> Fields::maybe_number(std::string_view key, const Range& range) {
  find(key);
  std::optional<double> value;
  if (const Yaml* child = map_.find(key)) take(child->number(range), value);
  return value;
}

double Fields::number(std::string_view key, const Range& range) {
  const auto value = maybe_number(key, range);
  if (!value) reject({Severity::kError, map_.where, fmt::format("{} needs '{}'", what_, key)});
  return value.value_or(0);
}

void Fields::update(std::string_view key, double& value, const Range& range) {
  value = maybe_number(key, range).value_or(value);
}

void Fields::update(std::string_view key, int& value, const Range& range) {
  const double number = maybe_number(key, range).value_or(value);
  if (number == std::floor(number) && std::abs(number) <= std::numeric_limits<int>::max()) {
    value = static_cast<int>(number);
  } else {
    reject({Severity::kError, find(key)->where, fmt::format("'{}' must be a whole number, but is {}", key, number)});
  }
}

void Fields::update(std::string_view key, std::string& value) {
  if (const Yaml* child = find(key)) take(child->text(), value);
}

std::optional<std::size_t> Fields::choice(std::string_view key, const std::vector<std::string>& choices) {
  const Yaml* child = find(key);
  if (child == nullptr) return std::nullopt;
  const auto found = std::ranges::find(choices, lower_case(child->scalar));
  if (found != choices.end()) return found - choices.begin();
  reject({Severity::kError, child->where,
          fmt::format("'{}' must be one of {}, but is '{}'", key, join(choices, ", "), child->scalar),
          did_you_mean(child->scalar, choices)});
  return std::nullopt;
}

void Fields::reject(Diagnostic mistake) {
  if (!mistake_) mistake_ = std::move(mistake);
}

Result<void> Fields::finish() const {
  // A mistyped key explains a missing one, so it comes first.
  WEND_CHECK(map_.expect_keys(what_, known_));
  if (mistake_) return tl::unexpected(*mistake_);
  return {};
}

}  // namespace wend
