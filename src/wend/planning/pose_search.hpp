#pragma once

#include <cstdint>
#include <queue>
#include <unordered_map>

#include "wend/planning/cost_to_go.hpp"
#include "wend/planning/driver.hpp"

namespace wend::planning {

/// Hybrid A* (Dolgov, Thrun, Montemerlo and Diebel, 2008): a search over exact poses that keeps one in each bin of
/// place, heading and gear, and ends with a direct curve to a target.
///
/// A move that meets an obstacle is cut short instead of dropped, and bins are finer where moves are short. That finds
/// the many small moves of a tight parking space without slowing the search in the open.
class PoseSearch {
 public:
  struct Options {
    int heading_bins = 72;
    double greed = 0;         // Added to the weight of the estimate.
    double join_ratio = 3.5;  // The steps left, for each expansion between two tries at a direct curve.
    double longest_join_m = 3;
  };

  /// The targets are all at one place, or nearly. A `refinement` of n makes steps and bins n times as fine.
  PoseSearch(Driver driver, const Terrain& terrain, CostToGo& to_target, std::span<const Stop> sources,
             std::vector<Stop> targets, const Options& options, int refinement);

  /// Expands up to `count` more nodes, and returns how many it did.
  std::int64_t run(std::int64_t count);
  [[nodiscard]] bool exhausted() const { return open_.empty(); }
  [[nodiscard]] double step_m() const { return step_m_; }

  /// Always in the order of driving.
  struct Answer {
    Moves moves;
    double cost = kBlocked;
    Pose end;
  };
  /// Its cost is kBlocked until there is one.
  [[nodiscard]] const Answer& answer() const { return answer_; }
  /// For when no target can be met: the way to the pose that comes closest to one.
  [[nodiscard]] Answer nearest_miss() const;

 private:
  struct Node {
    Stop stop;
    const Moves* primitive = nullptr;
    float fraction = 1;
    float estimate = 0;
    std::int32_t parent = -1;
    bool superseded = false;
    bool estimate_has_heading = false;
  };

  [[nodiscard]] std::uint64_t bin_of(const Stop& stop, bool cramped) const;
  void add(Node node, bool cramped);
  void queue(std::int32_t index);
  /// Raises the node's estimate by the turning that it has yet to do, and says whether that made a difference.
  bool allow_for_heading(Node& node);
  void expand(std::int32_t index);
  void try_join(std::int32_t index);
  [[nodiscard]] Moves moves_to(std::int32_t index) const;

  Driver driver_;
  const Terrain& terrain_;
  CostToGo& to_target_;
  std::vector<Stop> targets_;
  Options options_;
  double step_m_;
  double bin_m_;
  double bin_rad_;
  std::vector<Primitives> primitives_;
  std::vector<Node> nodes_;
  std::unordered_map<std::uint64_t, std::int32_t> bins_;
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> open_;
  std::vector<Curve> curves_;
  double expansions_since_join_ = 1e9;
  Answer answer_;
};

}  // namespace wend::planning
