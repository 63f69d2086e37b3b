#pragma once

#include <limits>

namespace wend {

/// The values that a parameter or a port accepts, ends included, and the part of them that is worth tuning over.
struct Range {
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  double tune_min = 0;
  double tune_max = 0;

  [[nodiscard]] constexpr bool contains(double value) const { return value >= min && value <= max; }
  [[nodiscard]] constexpr bool tunable() const { return tune_min < tune_max; }
  [[nodiscard]] constexpr Range tuned(double from, double to) const { return {min, max, from, to}; }
};

inline constexpr Range kAnyNumber{};
inline constexpr Range kNonNegative{0.0};
inline constexpr Range kPositive{1e-9};
inline constexpr Range kFraction{0.0, 1.0};

}  // namespace wend
