#pragma once

#include "wend/control/controller.hpp"
#include "wend/control/lanes.hpp"

namespace wend::control {

/// Bends `path`, which starts beside the robot, so that it leaves the lanes that it runs along and crosses them
/// steeply. The robot then meets nobody head on, and nobody walks into its back. The path keeps its end, and is left as
/// it is where the costmap has no room.
void sidestep(Path& path, Vec2 robot, std::span<const Lane> lanes, const costmap::Costmap& costmap);

}  // namespace wend::control
