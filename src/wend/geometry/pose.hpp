#pragma once

#include <cmath>
#include <numbers>

// Metres, seconds and radians. x points forward, y to the left, and angles grow anticlockwise.
namespace wend {

inline constexpr double kPi = std::numbers::pi;

[[nodiscard]] constexpr double radians(double angle_deg) { return angle_deg * kPi / 180; }
[[nodiscard]] constexpr double degrees(double angle_rad) { return angle_rad * 180 / kPi; }

/// The same direction, in [-pi, pi].
[[nodiscard]] inline double wrap_angle(double angle) {
  return std::abs(angle) <= kPi ? angle : std::remainder(angle, 2 * kPi);
}

struct Vec2 {
  double x = 0;
  double y = 0;

  friend constexpr bool operator==(Vec2, Vec2) = default;
  friend constexpr Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
  friend constexpr Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
  friend constexpr Vec2 operator*(Vec2 a, double scale) { return {a.x * scale, a.y * scale}; }
};

[[nodiscard]] constexpr double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
[[nodiscard]] constexpr double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
[[nodiscard]] inline double norm(Vec2 a) { return std::sqrt(dot(a, a)); }
[[nodiscard]] inline double distance(Vec2 a, Vec2 b) { return norm(a - b); }
[[nodiscard]] inline double angle_of(Vec2 a) { return std::atan2(a.y, a.x); }
[[nodiscard]] inline Vec2 unit_vector(double angle) { return {std::cos(angle), std::sin(angle)}; }
/// Turns `a` by the angle of the unit vector `by`.
[[nodiscard]] constexpr Vec2 rotate(Vec2 a, Vec2 by) { return {a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x}; }

/// Where along the segment from `a` to `b`, from 0 to 1, the point nearest to `point` lies.
[[nodiscard]] constexpr double nearest_fraction(Vec2 point, Vec2 a, Vec2 b) {
  const double along = dot(point - a, b - a);
  const double length_squared = dot(b - a, b - a);
  if (along <= 0) return 0;
  return along >= length_squared ? 1 : along / length_squared;
}

[[nodiscard]] inline double distance_to_segment(Vec2 point, Vec2 a, Vec2 b) {
  return distance(point, a + (b - a) * nearest_fraction(point, a, b));
}

/// A place and a heading; equally, the transform from the frame at that place to the frame that holds it.
struct Pose {
  double x = 0;
  double y = 0;
  double yaw = 0;

  [[nodiscard]] constexpr Vec2 position() const { return {x, y}; }
  friend constexpr bool operator==(const Pose&, const Pose&) = default;
};

/// A pose with its sine and cosine worked out, for moving many points.
class Transform {
 public:
  explicit Transform(const Pose& pose) : pose_(pose), heading_(unit_vector(pose.yaw)) {}

  [[nodiscard]] Vec2 operator*(Vec2 local) const { return pose_.position() + rotate(local, heading_); }
  [[nodiscard]] Pose operator*(const Pose& local) const {
    const Vec2 at = *this * local.position();
    return {at.x, at.y, wrap_angle(pose_.yaw + local.yaw)};
  }
  [[nodiscard]] Vec2 to_local(Vec2 point) const { return rotate(point - pose_.position(), {heading_.x, -heading_.y}); }
  [[nodiscard]] Pose to_local(const Pose& pose) const {
    const Vec2 at = to_local(pose.position());
    return {at.x, at.y, wrap_angle(pose.yaw - pose_.yaw)};
  }

 private:
  Pose pose_;
  Vec2 heading_;
};

/// robot_in_map = odom_in_map * robot_in_odom
[[nodiscard]] inline Pose operator*(const Pose& frame, const Pose& local) { return Transform(frame) * local; }
[[nodiscard]] inline Vec2 operator*(const Pose& frame, Vec2 local) { return Transform(frame) * local; }
/// `to` as seen from `from`.
[[nodiscard]] inline Pose between(const Pose& from, const Pose& to) { return Transform(from).to_local(to); }
[[nodiscard]] inline Pose inverse(const Pose& pose) { return between(pose, {}); }
[[nodiscard]] inline double distance(const Pose& a, const Pose& b) { return distance(a.position(), b.position()); }
/// How far `pose` must turn to face `target`.
[[nodiscard]] inline double bearing(const Pose& pose, Vec2 target) {
  return wrap_angle(angle_of(target - pose.position()) - pose.yaw);
}
[[nodiscard]] inline Pose interpolate(const Pose& a, const Pose& b, double fraction) {
  return {a.x + (b.x - a.x) * fraction, a.y + (b.y - a.y) * fraction,
          wrap_angle(a.yaw + wrap_angle(b.yaw - a.yaw) * fraction)};
}
[[nodiscard]] inline bool is_finite(const Pose& pose) { return std::isfinite(pose.x + pose.y + pose.yaw); }

/// A velocity in the body's frame.
struct Twist {
  double vx = 0;
  double vy = 0;
  double w = 0;

  friend constexpr bool operator==(const Twist&, const Twist&) = default;
};

[[nodiscard]] inline double speed(const Twist& twist) { return norm({twist.vx, twist.vy}); }
[[nodiscard]] inline bool is_finite(const Twist& twist) { return std::isfinite(twist.vx + twist.vy + twist.w); }

/// The pose after holding `twist` for `duration_s`, along the exact arc.
[[nodiscard]] inline Pose advance(const Pose& pose, const Twist& twist, double duration_s) {
  const double half_turn = twist.w * duration_s / 2;
  const double chord_s = std::abs(half_turn) < 1e-6 ? duration_s : duration_s * std::sin(half_turn) / half_turn;
  const Vec2 moved = rotate({twist.vx * chord_s, twist.vy * chord_s}, unit_vector(pose.yaw + half_turn));
  return {pose.x + moved.x, pose.y + moved.y, wrap_angle(pose.yaw + 2 * half_turn)};
}

}  // namespace wend
