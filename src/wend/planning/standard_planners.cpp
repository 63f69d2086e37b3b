#include <algorithm>

#include "wend/planning/grid_planner.hpp"
#include "wend/planning/planner.hpp"

namespace wend::planning {
namespace {

using params::Section;

constexpr Range kPenalty{0, 1e4};

bool read_allow_unknown(const Section& in) {
  return in.flag("allow_unknown", true, "Whether a path may cross space that the map does not know.");
}

double read_tolerance(const Section& in, double fallback_m) {
  return in.number("tolerance", fallback_m, kNonNegative, "m", "How far from a goal out of reach a path may end.");
}

bool read_final_approach(const Section& in) {
  return in.flag("use_final_approach_orientation", false, "Whether to arrive facing along the path, not as the goal.");
}

int read_downsampling(const Section& in) {
  const bool on = in.flag("downsample_costmap", false, "Whether to search in coarser steps. Checks stay exact.");
  const int factor = in.integer("downsampling_factor", 1, kNonNegative, "cells", "The side of a coarse step.");
  return on ? std::clamp(factor, 1, 32) : 1;
}

/// Time is counted in work, at `expansions_per_s`, so that a run repeats on any machine.
std::int64_t read_expansion_limit(const Section& in, double fallback_s, double expansions_per_s) {
  const int iterations =
      in.integer("max_iterations", 1000000, kAnyNumber, "", "The most nodes to expand; 0 or less for no limit.");
  const double time_s = in.number("max_planning_time", fallback_s, kNonNegative, "s",
                                  "The longest search, counted in work at a desktop computer's pace.");
  return static_cast<std::int64_t>(std::min(iterations > 0 ? iterations : 1e9, time_s * expansions_per_s));
}

std::unique_ptr<Planner> make_navfn(const Section& in, const Context& /*context*/) {
  return std::make_unique<GridPlanner>(GridPlanner::Options{
      .prices = make_prices([](double cost) { return 1 + cost * 0.8 / 50; }, read_allow_unknown(in)),
      .tolerance_m = read_tolerance(in, 0.5),
      .use_astar = in.flag("use_astar", false, "Whether to search by A*, which is quicker than Dijkstra's method."),
      .face_along_path_at_goal = read_final_approach(in)});
}

std::unique_ptr<Planner> make_smac_2d(const Section& in, const Context& /*context*/) {
  const double multiplier = in.number("cost_travel_multiplier", 1.0, kPenalty.tuned(0.5, 5), "",
                                      "How much longer a way is worth taking to keep out of high cost.");
  return std::make_unique<GridPlanner>(GridPlanner::Options{
      .prices = make_prices([&](double cost) { return 1 + multiplier * cost / 252; }, read_allow_unknown(in)),
      .tolerance_m = read_tolerance(in, 0.125),
      .face_along_path_at_goal = read_final_approach(in),
      .least_block_side = read_downsampling(in),
      .expansion_limit = read_expansion_limit(in, 2.0, 5e6)});
}

std::unique_ptr<Planner> make_theta_star(const Section& in, const Context& /*context*/) {
  const double of_length = in.number("w_euc_cost", 1.0, kPenalty, "", "The weight of a path's length.");
  const double of_cost =
      in.number("w_traversal_cost", 2.0, kPenalty.tuned(0.5, 10), "", "The weight of the squared cost under a path.");
  const auto weight = [&](double cost) {
    return std::max(of_length, 1e-3) + of_cost * std::pow((26 + 0.9 * cost) / 252, 2);
  };
  return std::make_unique<GridPlanner>(GridPlanner::Options{
      .prices = make_prices([&](double cost) { return weight(cost) / weight(0); }, read_allow_unknown(in)),
      .face_along_path_at_goal = read_final_approach(in)});
}

}  // namespace

PlannerRegistry standard_planners() {
  PlannerRegistry planners("planner");
  planners.add("nav2_navfn_planner::NavfnPlanner", make_navfn);
  planners.add("nav2_smac_planner::SmacPlanner2D", make_smac_2d);
  planners.add("nav2_theta_star_planner::ThetaStarPlanner", make_theta_star);
  return planners;
}

}  // namespace wend::planning
