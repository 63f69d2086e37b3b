#pragma once

#include <span>
#include <vector>

#include "wend/geometry/pose.hpp"

namespace wend {

/// Distance from a point to a polygon's outline, negative inside. The polygon may be concave.
[[nodiscard]] double signed_distance(std::span<const Vec2> polygon, Vec2 point);

/// The robot's outline in its own frame: a polygon, or the origin alone, grown by a radius.
class Footprint {
 public:
  Footprint() = default;
  [[nodiscard]] static Footprint circle(double radius_m) { return {{}, radius_m}; }
  [[nodiscard]] static Footprint polygon(std::vector<Vec2> corners) { return {std::move(corners), 0}; }
  [[nodiscard]] static Footprint rectangle(double rear_x, double front_x, double width_m);
  [[nodiscard]] Footprint padded(double padding_m) const { return {corners_, radius_m_ + padding_m}; }

  [[nodiscard]] bool is_circle() const { return corners_.empty(); }
  [[nodiscard]] std::span<const Vec2> corners() const { return corners_; }
  /// A circle's radius, or a polygon's padding.
  [[nodiscard]] double radius() const { return radius_m_; }
  /// Of the largest circle about the origin that lies inside, and of the smallest that holds it all.
  [[nodiscard]] double inscribed_radius() const { return inscribed_m_; }
  [[nodiscard]] double circumscribed_radius() const { return circumscribed_m_; }

  /// Distance from the outline to a point in the body's frame, negative inside.
  [[nodiscard]] double gap_to(Vec2 point) const {
    return (is_circle() ? norm(point) : signed_distance(corners_, point)) - radius_m_;
  }

 private:
  Footprint(std::vector<Vec2> corners, double radius_m);

  std::vector<Vec2> corners_;
  double radius_m_ = 0;
  double inscribed_m_ = 0;
  double circumscribed_m_ = 0;
};

}  // namespace wend
