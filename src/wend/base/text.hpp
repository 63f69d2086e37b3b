#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wend/base/range.hpp"

namespace wend {

[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lower_case(std::string_view text);
/// Empty pieces are kept. The pieces point into `text`.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
[[nodiscard]] std::string join(std::span<const std::string> pieces, std::string_view separator);

/// The whole text as a finite number, in any locale: "3", "+3.", "-.5e1".
[[nodiscard]] std::optional<double> parse_number(std::string_view text);
/// true/false, yes/no and on/off, in any case.
[[nodiscard]] std::optional<bool> parse_flag(std::string_view text);

/// The candidate that `name` is most likely a slip for, if any is close.
[[nodiscard]] std::optional<std::string> nearest_name(std::string_view name, std::span<const std::string> candidates);
/// "did you mean 'x'?", or nothing.
[[nodiscard]] std::string did_you_mean(std::string_view name, std::span<const std::string> candidates);

/// "above 0", "from 0 to 1", "any number"
[[nodiscard]] std::string to_string(const Range& range);

/// Safe in HTML or XML, as text or in a quoted attribute.
[[nodiscard]] std::string escape_markup(std::string_view text);
/// One CSV field that a spreadsheet shows as text and never runs as a formula.
[[nodiscard]] std::string csv_text(std::string_view text);

}  // namespace wend
