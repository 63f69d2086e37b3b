#include "wend/maneuver/sweep.hpp"

#include <algorithm>

namespace wend::maneuver {
namespace {

constexpr std::size_t kAveragedPairs = 4;
constexpr double kSameSurface = 0.055;  // m between two hits that may be averaged
constexpr double kPointSpacing = 0.02;  // m; small enough that a corner of the body cannot slip between two points
constexpr double kFinestStep = 0.003;   // m that a point moves between two looks

// Neighbours count in pairs, one from each side, so that the end of a wall stays where it is.
Vec2 averaged_hit(std::span<const Vec2> hits, std::size_t index) {
  Vec2 sum = hits[index];
  double count = 1;
  for (std::size_t away = 1; away <= std::min({kAveragedPairs, index, hits.size() - 1 - index}); ++away) {
    const Vec2 before = hits[index - away];
    const Vec2 after = hits[index + away];
    if (!(distance(before, hits[index]) < kSameSurface && distance(after, hits[index]) < kSameSurface)) continue;
    sum = sum + before + after;
    count += 2;
  }
  return sum * (1 / count);
}

}  // namespace

void gather_obstacles(std::span<const Vec2> hits, Vec2 centre, double reach_m, std::vector<Vec2>& points) {
  points.clear();
  for (std::size_t i = 0; i < hits.size(); ++i) {
    if (!(distance(hits[i], centre) <= reach_m)) continue;
    const Vec2 point = averaged_hit(hits, i);
    const bool ends_surface = i + 1 == hits.size() || distance(hits[i], hits[i + 1]) > kSameSurface;
    if (points.empty() || ends_surface || distance(point, points.back()) >= kPointSpacing) points.push_back(point);
  }
}

Body::Body(Footprint footprint) : footprint_(std::move(footprint)) {
  if (footprint_.is_circle()) return;
  const auto corners = footprint_.corners();
  const auto [rear, front] = std::ranges::minmax(corners, {}, &Vec2::x);
  const auto [right, left] = std::ranges::minmax(corners, {}, &Vec2::y);
  box_centre_ = Vec2{rear.x + front.x, right.y + left.y} * 0.5;
  box_half_ = Vec2{front.x - rear.x, left.y - right.y} * 0.5;
  double twice_area = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) twice_area += cross(corners[i], corners[(i + 1) % corners.size()]);
  fills_box_ = std::abs(twice_area) > 8 * box_half_.x * box_half_.y - 1e-9;
}

double Body::box_gap(Vec2 point) const {
  const double dx = std::abs(point.x - box_centre_.x) - box_half_.x;
  const double dy = std::abs(point.y - box_centre_.y) - box_half_.y;
  return (dx > 0 && dy > 0 ? norm({dx, dy}) : std::max(dx, dy)) - footprint_.radius();
}

double Body::clearance(const Pose& pose, std::span<const Vec2> points, double floor_m) const {
  const Transform frame(pose);
  double least_m = HUGE_VAL;
  for (const Vec2 point : points) {
    const Vec2 local = frame.to_local(point);
    if (box_gap(local) >= least_m) continue;
    least_m = std::min(least_m, gap_to(local));
    if (least_m < floor_m) break;
  }
  return least_m;
}

double Body::free_length(const Pose& pose, const Arc& arc, std::span<const Vec2> points, double margin_m) const {
  const Transform frame(pose);
  Arc free = arc;
  for (const Vec2 point : points) free.length = free_of(frame.to_local(point), free, margin_m);
  return free.length;
}

// A straight move sweeps a strip, and a turn a ring about its centre.
bool Body::stays_outside(Vec2 point, const Arc& arc, double margin_m) const {
  const double room_m = margin_m + footprint_.radius();
  if (std::abs(arc.unit.w) < 1e-6) return std::abs(point.y - box_centre_.y) >= box_half_.y + room_m;
  const Vec2 pivot{0, arc.unit.vx / arc.unit.w};
  const double radius_m = distance(point, pivot);
  const Vec2 farthest = box_half_ + Vec2{std::abs(box_centre_.x), std::abs(box_centre_.y - pivot.y)};
  return radius_m >= norm(farthest) + room_m || radius_m <= box_gap(pivot) - margin_m;
}

// Seen from the body, a point moves on a circle at a steady rate, so its gap can shrink no faster than that rate.
double Body::free_of(Vec2 point, const Arc& arc, double margin_m) const {
  const double rate = norm({arc.unit.vx - arc.unit.w * point.y, arc.unit.w * point.x});
  if (box_gap(point) - margin_m >= rate * arc.length || rate < 1e-9) return arc.length;
  if (stays_outside(point, arc, margin_m)) return arc.length;

  double gap_m = gap_to(point);
  const double limit_m = std::min(margin_m, gap_m - 1e-6);
  double free = 0;
  while (free < arc.length) {
    const double next = std::min(arc.length, free + std::max(gap_m - limit_m, kFinestStep) / rate);
    if (next == arc.length && gap_m - limit_m >= rate * (next - free)) break;
    gap_m = gap_to(advance({}, arc.unit, -next) * point);
    if (gap_m < limit_m - 1e-9) return free;
    free = next;
  }
  return arc.length;
}

Body Body::scaled(double factor) const {
  std::vector<Vec2> corners;
  for (const Vec2 corner : footprint_.corners()) corners.push_back(corner * factor);
  return Body(Footprint::polygon(std::move(corners)).padded(footprint_.radius() * factor));
}

double Body::diagonal() const {
  double longest_m = 0;
  for (const Vec2 a : footprint_.corners()) {
    for (const Vec2 b : footprint_.corners()) longest_m = std::max(longest_m, distance(a, b));
  }
  return longest_m + 2 * footprint_.radius();
}

}  // namespace wend::maneuver
