#pragma once

#include <span>
#include <vector>

#include "wend/geometry/footprint.hpp"

// How far a body can move among obstacle points.
namespace wend::maneuver {

/// A motion along one arc, or on the spot. `unit` is the velocity at unit speed, so `length` is in metres where the
/// body travels and in radians where it only turns.
struct Arc {
  Twist unit;
  double length = 0;

  /// Backwards for a negative distance. A positive curvature is that of wheels steered to the left.
  [[nodiscard]] static Arc drive(double distance_m, double curvature = 0) {
    const double gear = distance_m < 0 ? -1 : 1;
    return {{.vx = gear, .w = gear * curvature}, std::abs(distance_m)};
  }
  [[nodiscard]] static Arc spin(double angle_rad) { return {{.w = angle_rad < 0 ? -1.0 : 1.0}, std::abs(angle_rad)}; }

  [[nodiscard]] double curvature() const { return unit.w * unit.vx; }
  [[nodiscard]] Pose end_from(const Pose& start) const { return advance(start, unit, length); }
};

/// Replaces `points` with the hits within `reach_m` of `centre`, neighbouring beams averaged. Among hundreds of raw
/// ranges some always fall three sigmas short, which would cost a tight manoeuvre the room that it needs.
void gather_obstacles(std::span<const Vec2> hits, Vec2 centre, double reach_m, std::vector<Vec2>& points);

/// A footprint, prepared for measuring against many points.
class Body {
 public:
  explicit Body(Footprint footprint);

  /// The gap to the nearest point, negative if one is inside. Gives up, with a value under `floor_m`, once it finds
  /// one.
  [[nodiscard]] double clearance(const Pose& pose, std::span<const Vec2> points, double floor_m = -HUGE_VAL) const;

  /// How much of `arc` keeps the whole body `margin_m` from every point. A point that is already nearer stops it only
  /// if it would come nearer still.
  [[nodiscard]] double free_length(const Pose& pose, const Arc& arc, std::span<const Vec2> points,
                                   double margin_m) const;

  [[nodiscard]] double reach() const { return footprint_.circumscribed_radius(); }
  /// The longest line across it: the least width of corridor in which it can face every way.
  [[nodiscard]] double diagonal() const;
  /// The same shape, shrunk or grown about the robot's origin.
  [[nodiscard]] Body scaled(double factor) const;

 private:
  [[nodiscard]] double box_gap(Vec2 point) const;
  [[nodiscard]] double gap_to(Vec2 point) const { return fills_box_ ? box_gap(point) : footprint_.gap_to(point); }
  [[nodiscard]] bool stays_outside(Vec2 point, const Arc& arc, double margin_m) const;
  [[nodiscard]] double free_of(Vec2 point, const Arc& arc, double margin_m) const;

  Footprint footprint_;
  Vec2 box_centre_;  // The box round the corners gives a quick lower bound on a gap; for most robots it is exact.
  Vec2 box_half_;
  bool fills_box_ = true;
};

}  // namespace wend::maneuver
