#pragma once

#include "wend/control/controller_server.hpp"
#include "wend/control/plugin_set.hpp"

namespace wend::control {

/// The plugins that follow one path.
struct Crew {
  Controller* controller = nullptr;
  GoalChecker* goal_checker = nullptr;
  ProgressChecker* progress_checker = nullptr;

  friend bool operator==(const Crew&, const Crew&) = default;
};

/// All that a controller server's section lists.
struct ServerPlugins {
  ServerPlugins(const params::Section& in, Context context, const Registries& registries);

  [[nodiscard]] Result<Crew> choose(const Choice& choice) const;

  PluginSet<Controller> controllers;
  PluginSet<GoalChecker> goal_checkers;
  PluginSet<ProgressChecker> progress_checkers;
};

}  // namespace wend::control
