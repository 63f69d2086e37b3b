#pragma once

#include <vector>

namespace wend::study {

/// A point of the unit cube.
using Point = std::vector<double>;

/// The points that CMA-ES wants tried next, given the costs of every generation so far. It is a pure function, so a
/// generation can be run in parallel, and a search resumes from its results alone.
[[nodiscard]] std::vector<Point> next_generation(const Point& start, std::size_t population,
                                                 const std::vector<std::vector<double>>& costs);

}  // namespace wend::study
