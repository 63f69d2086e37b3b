#pragma once

#include <functional>
#include <span>

#include "wend/control/lanes.hpp"
#include "wend/control/ribbon.hpp"
#include "wend/control/wariness.hpp"

namespace wend::control {

/// One way to get past movers: pull over to a line beside the path, and hold back for a while.
struct Dodge {
  double left_m = 0;
  double pace = 1;  // The share of the cruising speed, while it holds back.
  double hold_s = 0;
};

/// A rounded rectangle round the body, with x along the way of travel. It is much quicker to measure than a polygon.
struct Bounds {
  double back_m = 0;  // Negative.
  double front_m = 0;
  double half_width_m = 0;
  double radius_m = 0;

  Bounds(const Footprint& body, bool reversing);
  /// The distance to the point at `offset` from a robot that travels along `way`.
  [[nodiscard]] double gap_to(Vec2 offset, Vec2 way) const;
};

/// Plays the next seconds through, for a robot that steers by pure pursuit and is as wary as it will then be.
struct Rehearsal {
  const Robot& robot;
  const Wariness& wariness;
  const Ribbon& ribbon;
  std::span<const Mover> movers;
  std::span<const Lane> lanes;
  std::function<bool(Vec2)> has_room;  // Asked of places off the path.
  double foresight_s = 0;
  double cruise_mps = 0;
  double distance_to_stop_m = 0;
  Pose start;  // On the ribbon: along, left, and the heading against the path's.
  double speed_mps = 0;
  double steepest = 0;  // The slope at which the robot pulls over.
  Bounds body;

  /// The seconds that the dodge loses, with its risks counted as time. Infinite if it has no room, and anything from
  /// `enough_s` up if it is no better than that.
  [[nodiscard]] double cost_s(const Dodge& dodge, double enough_s) const;
  /// How far left the line of a dodge may lie at this distance along, given that the robot must come back for its stop.
  [[nodiscard]] double line_at(const Dodge& dodge, double along_m) const;
};

}  // namespace wend::control
