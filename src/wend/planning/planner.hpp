#pragma once

#include "wend/base/failure.hpp"
#include "wend/costmap/costmap.hpp"
#include "wend/geometry/path.hpp"
#include "wend/geometry/robot.hpp"
#include "wend/params/registry.hpp"

namespace wend::planning {

struct Context {
  Robot robot;
};

class Planner {
 public:
  virtual ~Planner() = default;

  /// A path from `start` to `goal`, in the costmap's frame. It ends exactly on the goal, or else at a free place within
  /// the planner's tolerance of it. A planner may keep what speeds up, or steadies, the next plan to the same goal.
  [[nodiscard]] virtual Outcome<Path> plan(const costmap::Costmap& costmap, const Pose& start, const Goal& goal) = 0;
};

class Smoother {
 public:
  virtual ~Smoother() = default;

  /// Keeps the ends and the cusps where they are.
  [[nodiscard]] virtual Outcome<Path> smooth(const costmap::Costmap& costmap, const Path& path) = 0;
};

using PlannerRegistry = params::Registry<Planner, Context>;
using SmootherRegistry = params::Registry<Smoother, Context>;
[[nodiscard]] PlannerRegistry standard_planners();
[[nodiscard]] SmootherRegistry standard_smoothers();

}  // namespace wend::planning
