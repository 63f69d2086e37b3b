#include "wend/navigator/nodes/nodes.hpp"

#include <algorithm>

#include "wend/navigator/nodes/services.hpp"
#include "wend/navigator/nodes/shuttle.hpp"

namespace wend::navigator {
namespace {

Result<void> require_plugin(const Stack& stack, const std::string& kind, const std::string& name) {
  if (kind == "planner") return stack.planner.require_planner(name);
  if (kind == "smoother") return stack.planner.require_smoother(name);
  control::Choice choice;
  (kind == "controller"     ? choice.controller
   : kind == "goal_checker" ? choice.goal_checker
                            : choice.progress_checker) = name;
  return stack.motion.controllers().require(choice);
}

}  // namespace

tree::Input<std::string> Services::plugin_port(tree::Ports& ports, std::string_view port,
                                               const std::string& kind) const {
  std::string noun = kind;
  std::ranges::replace(noun, '_', ' ');
  tree::Input<std::string> input =
      ports.text(port, "", "The " + noun + "'s name in the parameters; the first if empty.");
  const std::string* name = input.constant();
  if (!name) return input;
  if (uses) {
    const tree::Attribute* written = ports.find(port);
    if (written && !name->empty()) uses->push_back({kind, *name, {ports.element().where.file, written->line}});
  } else if (!name->empty() || kind == "planner" || kind == "controller" || kind == "smoother") {
    if (const auto had = require_plugin(stack, kind, *name); !had) {
      const Diagnostic& cause = had.error();
      ports.lack(port, cause.where.line > 0 ? cause.message + " (" + to_string(cause.where) + ")" : cause.message,
                 cause.hint);
    }
  }
  return input;
}

bool GoalWatch::changed() {
  const Goal* goal = goal_.find();
  const Goals* goals = goals_.find();
  if ((!goal || *goal == last_goal_) && (!goals || *goals == last_goals_)) return false;
  if (goal) last_goal_ = *goal;
  if (goals) last_goals_ = *goals;
  return true;
}

void add_standard_nodes(tree::Registry& registry, Stack& stack, std::vector<PluginUse>* uses) {
  const auto services = std::make_shared<Services>(Services{stack, uses});
  add_planning_nodes(registry, services);
  add_motion_nodes(registry, services);
  add_costmap_nodes(registry, services);
  add_goal_nodes(registry, services);
  add_path_nodes(registry, services);
  add_pacing_nodes(registry, services);
  add_signal_nodes(registry, services);
  add_shuttle_nodes(registry, stack);
  add_error_nodes(registry);
  add_absent_nodes(registry);
}

}  // namespace wend::navigator
