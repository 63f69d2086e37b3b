#include "wend/sim/world.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace wend::sim {
namespace {

constexpr double kNoReturn = std::numeric_limits<double>::infinity();

double ray_to_disc(Vec2 to_centre, double radius_m, Vec2 direction) {
  const double along = dot(to_centre, direction);
  const double aside = cross(direction, to_centre);
  const double half_chord_squared = radius_m * radius_m - aside * aside;
  return along < 0 || half_chord_squared < 0 ? kNoReturn : along - std::sqrt(half_chord_squared);
}

double ray_to_polygon(Vec2 origin, std::span<const Vec2> polygon, Vec2 direction) {
  double nearest = kNoReturn;
  Vec2 a = polygon.back();
  for (const Vec2 b : polygon) {
    const double side_a = cross(direction, a - origin);
    const double side_b = cross(direction, b - origin);
    if ((side_a > 0) != (side_b > 0)) {
      const double range = dot(a + (b - a) * (side_a / (side_a - side_b)) - origin, direction);
      if (range >= 0) nearest = std::min(nearest, range);
    }
    a = b;
  }
  return nearest;
}

/// Shortens only the beams that point at the disc, since a field of posts has hundreds.
void measure_disc(const Pose& lidar, Vec2 centre, double radius_m, LaserScan& scan) {
  const Vec2 to_centre = centre - lidar.position();
  const double range_m = norm(to_centre);
  if (range_m <= radius_m || range_m - radius_m > scan.max_range_m) return;
  const double half_width = std::asin(radius_m / range_m);
  const double first_angle = lidar.yaw + scan.first_angle;
  const double middle = wrap_angle(angle_of(to_centre) - first_angle);
  const Vec2 step = unit_vector(scan.angle_step);
  for (const double lap : {0.0, 2 * kPi}) {
    const int first = std::max(0, static_cast<int>(std::ceil((middle + lap - half_width) / scan.angle_step)));
    const int last = std::min(static_cast<int>(scan.ranges.size()) - 1,
                              static_cast<int>(std::floor((middle + lap + half_width) / scan.angle_step)));
    if (first > last) continue;
    Vec2 direction = unit_vector(first_angle + first * scan.angle_step);
    for (int beam = first; beam <= last; ++beam, direction = rotate(direction, step)) {
      scan.ranges[beam] = std::min<float>(scan.ranges[beam], ray_to_disc(to_centre, radius_m, direction));
    }
  }
}

bool segments_cross(Vec2 a, Vec2 b, Vec2 c, Vec2 d) {
  return cross(b - a, c - a) * cross(b - a, d - a) < 0 && cross(d - c, a - c) * cross(d - c, b - c) < 0;
}

/// Two polygons are nearest at a corner of one of them, unless their sides cross.
void approach_polygon(const Footprint& body, const Transform& pose, std::span<const Vec2> polygon, Clearance& nearest) {
  const auto offer = [&](double gap_m, Vec2 near) {
    if (gap_m < nearest.gap_m) nearest = {gap_m, near};
  };
  if (body.is_circle()) return offer(signed_distance(polygon, pose * Vec2{}) - body.radius(), pose * Vec2{});

  for (const Vec2 corner : polygon) offer(body.gap_to(pose.to_local(corner)), corner);
  Vec2 a = pose * body.corners().back();
  for (const Vec2 corner : body.corners()) {
    const Vec2 b = pose * corner;
    offer(signed_distance(polygon, b) - body.radius(), b);
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      if (segments_cross(a, b, polygon[i], polygon[(i + 1) % polygon.size()])) offer(-body.radius(), b);
    }
    a = b;
  }
}

}  // namespace

World::World(std::shared_ptr<const grid::OccupancyMap> map, std::vector<Obstacle> obstacles)
    : map_(std::move(map)), obstacles_(std::move(obstacles)) {
  if (map_) caster_.emplace(*map_);
}

void World::measure(const Pose& robot, LaserScan& scan) const {
  const Pose lidar = robot * scan.mount;
  if (caster_) {
    caster_->measure(robot, scan);
  } else {
    std::ranges::fill(scan.ranges, kNoReturn);
  }
  for (const Obstacle& obstacle : obstacles_) {
    if (!obstacle.is_present(scan.time_s)) continue;
    if (obstacle.polygon.empty()) {
      measure_disc(lidar, obstacle.centre_at(scan.time_s), obstacle.radius_m, scan);
      continue;
    }
    float* range = scan.ranges.data();
    for_each_beam(scan, robot, [&](float so_far, Vec2 direction) {
      *range++ = std::min<float>(so_far, ray_to_polygon(lidar.position(), obstacle.polygon, direction));
    });
  }
}

Clearance World::fixed_clearance(const Footprint& body, const Pose& pose, double time_s, double enough_m) const {
  Clearance nearest{enough_m};
  approach_obstacles(body, pose, time_s, false, nearest);
  if (map_) approach_cells(body, pose, nearest);
  return nearest;
}

Clearance World::moving_clearance(const Footprint& body, const Pose& pose, double time_s, double enough_m) const {
  Clearance nearest{enough_m};
  approach_obstacles(body, pose, time_s, true, nearest);
  return nearest;
}

void World::approach_cells(const Footprint& body, const Pose& pose, Clearance& nearest) const {
  const grid::Frame& frame = map_->frame;
  const double half = frame.resolution_m / 2;
  const double half_diagonal = half * std::numbers::sqrt2;
  const double reach = (body.circumscribed_radius() + nearest.gap_m) / frame.resolution_m + 1;
  const Vec2 at = frame.to_cells(pose.position());
  const auto within = [](double cell, int count) { return static_cast<int>(std::clamp<double>(cell, 0, count)); };
  const int left = within(at.x - reach, frame.width);
  const int right = within(at.x + reach, frame.width);
  const Transform transform(pose);

  for (int y = within(at.y - reach, frame.height); y < within(at.y + reach, frame.height); ++y) {
    const std::int8_t* row = &(*map_)[{0, y}];
    if (left == right || std::memchr(row + left, grid::kOccupied, right - left) == nullptr) continue;
    for (int x = left; x < right; ++x) {
      if (row[x] != grid::kOccupied) continue;
      const Vec2 centre = frame.centre_of({x, y});
      if (body.gap_to(transform.to_local(centre)) - half_diagonal >= nearest.gap_m) continue;
      const std::array square{centre + Vec2{half, half}, centre + Vec2{-half, half}, centre + Vec2{-half, -half},
                              centre + Vec2{half, -half}};
      const double before_m = nearest.gap_m;
      approach_polygon(body, transform, square, nearest);
      if (nearest.gap_m < before_m) nearest.near = centre;
    }
  }
}

void World::approach_obstacles(const Footprint& body, const Pose& pose, double time_s, bool moving,
                               Clearance& nearest) const {
  if (obstacles_.empty()) return;
  const Transform transform(pose);
  for (const Obstacle& obstacle : obstacles_) {
    if (obstacle.moves() != moving || !obstacle.is_present(time_s)) continue;
    if (!obstacle.polygon.empty()) {
      approach_polygon(body, transform, obstacle.polygon, nearest);
      continue;
    }
    const Vec2 centre = obstacle.centre_at(time_s);
    if (distance(centre, pose.position()) - obstacle.radius_m - body.circumscribed_radius() >= nearest.gap_m) continue;
    const double gap_m = body.gap_to(transform.to_local(centre)) - obstacle.radius_m;
    if (gap_m < nearest.gap_m) nearest = {gap_m, centre};
  }
}

}  // namespace wend::sim
