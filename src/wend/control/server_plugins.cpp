#include "wend/control/server_plugins.hpp"

#include "wend/base/try.hpp"

namespace wend::control {
namespace {

constexpr std::string_view kProgressList = "progress_checker_plugins|progress_checker_plugin";
// Nav2's code has the first name by default, and its stock files and trees have the second.
constexpr const char* kDefaultGoalChecker = "goal_checker";
constexpr const char* kStockGoalChecker = "general_goal_checker";

}  // namespace

ServerPlugins::ServerPlugins(const params::Section& in, Context context, const Registries& registries)
    : controllers("controller", in.where("controller_plugins")),
      goal_checkers("goal checker", in.where("goal_checker_plugins")),
      progress_checkers("progress checker", in.where(kProgressList)) {
  context.registry = &registries.controllers;
  for (const auto& names :
       {in.texts("controller_plugins", {"FollowPath"}, "The sections that each set up a controller."),
        in.extension().texts("spare_controllers", {}, "Controllers that are loaded besides controller_plugins.")}) {
    controllers.load(names, in, registries.controllers, context, "dwb_core::DWBLocalPlanner");
  }

  const bool stock_name = !in[kStockGoalChecker].where("plugin").file.empty();
  for (const auto& names : {in.texts("goal_checker_plugins", {stock_name ? kStockGoalChecker : kDefaultGoalChecker},
                                     "The sections that each set up a goal checker."),
                            in.extension().texts("spare_goal_checkers", {},
                                                 "Goal checkers that are loaded besides goal_checker_plugins.")}) {
    goal_checkers.load(names, in, registries.goal_checkers, context, "nav2_controller::SimpleGoalChecker");
  }
  if (in.find("goal_checker_plugins") == nullptr) {
    goal_checkers.alias_first(kDefaultGoalChecker);
    goal_checkers.alias_first(kStockGoalChecker);
  }

  // A progress checker warns if the robot turns too slowly for it.
  if (const auto first = controllers.find({})) {
    context.robot.max_turn_rate_radps = std::min(context.robot.max_turn_rate_radps, (*first)->turn_rate_radps());
  }
  progress_checkers.load(
      in.texts(kProgressList, {"progress_checker"}, "The sections that each set up a progress checker."), in,
      registries.progress_checkers, context, "nav2_controller::SimpleProgressChecker");
}

Result<Crew> ServerPlugins::choose(const Choice& choice) const {
  Crew crew;
  WEND_TRY(crew.controller, controllers.find(choice.controller));
  WEND_CHECK(crew.controller->usable());
  WEND_TRY(crew.goal_checker, goal_checkers.find(choice.goal_checker));
  WEND_TRY(crew.progress_checker, progress_checkers.find(choice.progress_checker));
  return crew;
}

}  // namespace wend::control
