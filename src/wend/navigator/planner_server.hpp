#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "wend/costmap/layered_costmap.hpp"
#include "wend/navigator/plan.hpp"
#include "wend/navigator/setup.hpp"
#include "wend/navigator/ticket.hpp"

namespace wend::navigator {

/// Nav2's planner and smoother servers, over the global costmap. An empty name means the first plugin listed.
class PlannerServer {
 public:
  PlannerServer(const params::Section& root, const Setup& setup, costmap::LayeredCostmap& costmap);

  /// These refuse a name that no section has, or whose class Wend lacks.
  [[nodiscard]] Result<void> require_planner(const std::string& name) const;
  [[nodiscard]] Result<void> require_smoother(const std::string& name) const;

  /// One path through all the goals in turn. Without an executor the ticket comes back finished.
  [[nodiscard]] Ticket<PlanPtr> plan(const Pose& start, std::vector<Goal> goals, const std::string& planner);
  [[nodiscard]] Outcome<PlanPtr> smooth(const Plan& plan, const std::string& smoother);

 private:
  /// The plugins that one list of the parameters names.
  template <class Plugin>
  struct Named {
    std::string kind;
    Location listed_at;
    std::vector<std::string> names;
    std::vector<Result<std::shared_ptr<Plugin>>> plugins;

    [[nodiscard]] Result<std::shared_ptr<Plugin>> find(const std::string& name) const;
  };

  /// Shared with the jobs, which may outlive the server.
  struct Desk;

  costmap::LayeredCostmap& costmap_;
  Executor executor_;
  Named<planning::Planner> planners_;
  Named<planning::Smoother> smoothers_;
  // For each planner, one instance for each leg of a trip, so that each keeps what it knows of its own goal.
  std::shared_ptr<Desk> desk_;
};

}  // namespace wend::navigator
