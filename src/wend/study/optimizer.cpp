#include "wend/study/optimizer.hpp"

#include <memory>
#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>

namespace wend::study {
namespace {

/// Answers pagmo from the costs that are known, and notes the points that it asks for after them.
struct Replay {
  struct Tape {
    std::vector<double> costs;
    std::size_t asked = 0;
    std::vector<Point> unanswered;
  };
  std::size_t dimensions = 1;
  std::shared_ptr<Tape> tape;

  [[nodiscard]] pagmo::vector_double fitness(const pagmo::vector_double& point) const {
    if (tape->asked < tape->costs.size()) return {tape->costs[tape->asked++]};
    tape->unanswered.push_back(point);
    return {0};
  }
  [[nodiscard]] std::pair<Point, Point> get_bounds() const { return {Point(dimensions, 0), Point(dimensions, 1)}; }
};

}  // namespace

std::vector<Point> next_generation(const Point& start, std::size_t population,
                                   const std::vector<std::vector<double>>& costs) {
  constexpr double kFirstSpread = 0.25;
  constexpr double kAutomatic = -1;
  constexpr unsigned kSeed = 1;
  const auto tape = std::make_shared<Replay::Tape>();
  for (const auto& generation : costs) tape->costs.insert(tape->costs.end(), generation.begin(), generation.end());
  pagmo::population points(pagmo::problem(Replay{start.size(), tape}), 0, kSeed);
  for (std::size_t i = 0; i < population; ++i) points.push_back(start, {0});
  // With tolerances below zero it never stops early, and the budget alone ends the search.
  const pagmo::cmaes search(costs.size() + 1, kAutomatic, kAutomatic, kAutomatic, kAutomatic, kFirstSpread, -1, -1,
                            false, true, kSeed);
  search.evolve(points);
  return tape->unanswered;
}

}  // namespace wend::study
