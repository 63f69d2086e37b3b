#include "wend/costmap/costmap.hpp"

#include <algorithm>
#include <limits>

#include "wend/costmap/inflater.hpp"
#include "wend/grid/box.hpp"

namespace wend::costmap {
namespace {

/// The smallest upright rectangle round some points.
struct Bounds {
  Vec2 low{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  Vec2 high = low * -1;

  void add(Vec2 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  /// Never more than the signed distance to a shape that lies inside.
  [[nodiscard]] double least_distance(Vec2 point) const {
    return std::max({low.x - point.x, point.x - high.x, low.y - point.y, point.y - high.y});
  }
};

/// Visits the centres of the lethal cells in `box`, striding along each row by the clearance.
template <class Visitor>
void for_each_lethal(const Costmap& map, const grid::Box& box, Visitor&& visit) {
  const auto cells_per_m = static_cast<float>(1 / map.frame().resolution_m);
  for (int y = box.y0; y < box.y1; ++y) {
    const float* const row = &map.clearance[{0, y}];
    for (int x = box.x0; x < box.x1; x += std::max(1, static_cast<int>(row[x] * cells_per_m + 0.99F))) {
      if (row[x] == 0) visit(map.frame().centre_of({x, y}));
    }
  }
}

double circle_gap(const Costmap& map, Vec2 centre, double reach_m) {
  double nearest_squared = std::numeric_limits<double>::infinity();
  for_each_lethal(map, grid::Box::around(map.frame(), centre, reach_m), [&](Vec2 point) {
    nearest_squared = std::min(nearest_squared, dot(point - centre, point - centre));
  });
  return std::sqrt(nearest_squared) - map.footprint.radius();
}

double polygon_gap(const Costmap& map, const Pose& pose, double enough_m) {
  const Transform body(pose);
  Bounds in_body;
  Bounds in_world;
  for (const Vec2 corner : map.footprint.corners()) {
    in_body.add(corner);
    in_world.add(body * corner);
  }
  const double padding_m = map.footprint.radius();
  const Vec2 margin = Vec2{1, 1} * std::max(padding_m + enough_m, 0.0);
  double least_m = enough_m;
  for_each_lethal(map, grid::Box::touching(map.frame(), in_world.low - margin, in_world.high + margin),
                  [&](Vec2 point) {
                    const Vec2 local = body.to_local(point);
                    if (in_body.least_distance(local) - padding_m < least_m)
                      least_m = std::min(least_m, map.footprint.gap_to(local));
                  });
  return least_m;
}

/// Padding moves each corner away from the axes, as in Nav2. A circle is a polygon of 16 corners.
Vec2 outline_corner(const Footprint& footprint, std::size_t index) {
  if (footprint.is_circle()) return unit_vector(static_cast<double>(index) * kPi / 8) * footprint.radius();
  const Vec2 corner = footprint.corners()[index];
  const auto sign = [](double value) { return value == 0 ? 0 : std::copysign(1.0, value); };
  return corner + Vec2{sign(corner.x), sign(corner.y)} * footprint.radius();
}

}  // namespace

double Costmap::gap(const Pose& pose, double enough_m) const {
  if (!is_finite(pose)) return -footprint.circumscribed_radius();
  constexpr double kRoundingM = 1e-5;
  double reach_m = footprint.radius() + enough_m;
  if (const auto cell = frame().cell_at(pose.position())) {
    const double off_centre_m = distance(pose.position(), frame().centre_of(*cell)) + kRoundingM;
    const double clear_m = clearance[*cell];
    if (clear_m - off_centre_m - footprint.circumscribed_radius() >= enough_m) return enough_m;
    if (clear_m < clearance_limit_m - kRoundingM) reach_m = std::min(reach_m, clear_m + off_centre_m);
  }
  if (!footprint.is_circle()) return polygon_gap(*this, pose, enough_m);
  return std::min(enough_m, circle_gap(*this, pose.position(), std::max(reach_m, 0.0)));
}

Cost Costmap::outline_cost(const Pose& pose) const {
  const Transform body(pose);
  const std::size_t count = footprint.is_circle() ? 16 : footprint.corners().size();
  Cost highest = kFree;
  auto from = frame().cell_at(body * outline_corner(footprint, count - 1));
  for (std::size_t i = 0; i < count; ++i) {
    const auto to = frame().cell_at(body * outline_corner(footprint, i));
    if (!from || !to) return kLethal;
    const int steps = std::max({std::abs(to->x - from->x), std::abs(to->y - from->y), 1});
    const Vec2 step = Vec2{1.0 * (to->x - from->x), 1.0 * (to->y - from->y)} * (1.0 / steps);
    Vec2 at{from->x + 0.5, from->y + 0.5};
    for (int k = 0; k < steps; ++k, at = at + step) {
      const Cost cost = costs[{static_cast<int>(at.x), static_cast<int>(at.y)}];
      if (cost == kLethal) return kLethal;
      highest = std::max(highest, cost);
    }
    from = to;
  }
  return highest;
}

Costmap inflate(const grid::OccupancyMap& map, const Footprint& footprint, const Inflation& inflation) {
  grid::Grid<Cost> bare(map.frame, kFree);
  std::ranges::transform(map.cells, bare.cells.begin(), [](std::int8_t cell) {
    return cell < 0 ? kUnknown : cell >= grid::kOccupied ? kLethal : kFree;
  });
  Inflater inflater({.curves = {inflation}}, footprint, map.frame.resolution_m);
  Costmap costmap{.costs = bare, .clearance = {map.frame, 0}, .footprint = footprint, .inflation = inflation};
  costmap.clearance_limit_m = inflater.clearance_limit_m();
  inflater.inflate(bare, grid::Box::whole(map.frame), costmap);
  return costmap;
}

}  // namespace wend::costmap
