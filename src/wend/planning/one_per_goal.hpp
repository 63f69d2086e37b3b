#pragma once

#include <algorithm>
#include <list>
#include <utility>

#include "wend/planning/planner.hpp"

namespace wend::planning {

/// Gives each recent goal a planner of its own, so that planning the later legs of a trip does not wipe what is kept of
/// the leg being driven.
template <class Inner>
class OnePerGoal final : public Planner {
 public:
  explicit OnePerGoal(typename Inner::Options options) : options_(std::move(options)) {}

  [[nodiscard]] Outcome<Path> plan(const costmap::Costmap& costmap, const Pose& start, const Goal& goal) override {
    const auto found = std::ranges::find(recent_, goal, &std::pair<Goal, Inner>::first);
    if (found == recent_.end()) {
      recent_.emplace_front(goal, Inner(options_, goal));
      if (recent_.size() > kMostGoals) recent_.pop_back();
    } else {
      recent_.splice(recent_.begin(), recent_, found);
    }
    return recent_.front().second.plan(costmap, start);
  }

 private:
  static constexpr std::size_t kMostGoals = 32;

  typename Inner::Options options_;
  std::list<std::pair<Goal, Inner>> recent_;
};

}  // namespace wend::planning
