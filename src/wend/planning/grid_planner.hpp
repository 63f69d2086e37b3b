#pragma once

#include <cstdint>
#include <optional>

#include "wend/planning/cost_to_go.hpp"
#include "wend/planning/planner.hpp"

namespace wend::planning {

/// Plans at any angle for a robot that turns on the spot. NavFn, Smac 2D and Theta* are this planner, each with its
/// own parameters and its own price for cost.
class GridPlanner final : public Planner {
 public:
  struct Options {
    Prices prices{};
    double tolerance_m = 0;
    bool use_astar = true;
    bool face_along_path_at_goal = false;
    int least_block_side = 1;
    std::int64_t expansion_limit = std::numeric_limits<std::int64_t>::max();
  };

  explicit GridPlanner(const Options& options) : options_(options) {}

  [[nodiscard]] Outcome<Path> plan(const costmap::Costmap& costmap, const Pose& start, const Goal& goal) override;

 private:
  /// The last answer, which the next plan to the same goal starts from.
  struct Kept {
    Goal goal;
    grid::Frame frame;
    Line line;
    std::vector<float> prices;  // At each point, when the line was last drawn tight.
    std::uint64_t searched_revision = 0;
    int plans_until_search = 0;
  };

  [[nodiscard]] Outcome<Line> search(const Terrain& terrain, Vec2 from, const Pose& start, const Goal& goal);
  [[nodiscard]] Line search_blocks(const Terrain& terrain, Vec2 from, Vec2 to, CostToGo::Options options);
  /// Brings the kept line up to date, if it still leads from `from` to the goal.
  [[nodiscard]] bool resume(const Terrain& terrain, Vec2 from, const Goal& goal);
  void look_for_better(const Terrain& terrain);
  void keep(const Terrain& terrain, Line line);
  [[nodiscard]] Path to_path(const Terrain& terrain, const Pose& start, const Goal& goal) const;

  Options options_;
  Kept kept_;
  bool out_of_work_ = false;
};

}  // namespace wend::planning
