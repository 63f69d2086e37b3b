#pragma once

#include <optional>
#include <string>

#include "wend/base/failure.hpp"
#include "wend/geometry/path.hpp"
#include "wend/planning/terrain.hpp"

// What every planner does about a start or a goal that is not simply on open floor.
namespace wend::planning {

/// Fails for an end that is off the costmap, or not a number.
[[nodiscard]] Outcome<void> check_ends(const costmap::Costmap& costmap, const Pose& start, const Goal& goal);

[[nodiscard]] tl::unexpected<Failure> start_occupied(const Pose& start);
[[nodiscard]] tl::unexpected<Failure> goal_occupied(const costmap::Costmap& costmap, const Goal& goal);
[[nodiscard]] tl::unexpected<Failure> no_path(const Pose& start, const Goal& goal);
[[nodiscard]] tl::unexpected<Failure> search_too_long(const Goal& goal);

// Points and lengths below are in cells.

/// The nearest passable point in a straight line that never comes closer to an obstacle: `point` itself if passable.
[[nodiscard]] std::optional<Vec2> way_out(const Terrain& terrain, Vec2 point);
/// The centre of the passable cell nearest to `goal`, of those within `tolerance`.
[[nodiscard]] std::optional<Vec2> nearest_passable(const Terrain& terrain, Vec2 goal, double tolerance);
/// `goal` if it can be reached from `start`, or else the nearest cell's centre that can.
[[nodiscard]] Vec2 nearest_reachable(const Terrain& terrain, Vec2 start, Vec2 goal);

}  // namespace wend::planning
