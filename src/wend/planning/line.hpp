#pragma once

#include "wend/planning/cost_to_go.hpp"

namespace wend::planning {

/// The same course with the same ends, in equal steps of at most `spacing`.
[[nodiscard]] Line resampled(const Line& line, double spacing);

/// Draws a passable line tight and smooth, at any angle, on the same side of every obstacle or a cheaper one. The
/// points come back about a cell apart.
[[nodiscard]] Line tightened(const Terrain& terrain, const Line& line);

}  // namespace wend::planning
