#include "wend/planning/ends.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace wend::planning {
namespace {

constexpr double kLongestWayOutM = 1.0;  // Beyond the body's own radius.

std::string place_in_words(const Pose& pose) { return fmt::format("({:.2f}, {:.2f})", pose.x, pose.y); }

}  // namespace

Outcome<void> check_ends(const costmap::Costmap& costmap, const Pose& start, const Goal& goal) {
  if (!is_finite(start) || !is_finite(goal.pose)) {
    return fail(FailureCode::kInvalidInput, "the start or the goal is not a finite pose");
  }
  if (!costmap.frame().cell_at(start.position())) {
    return fail(FailureCode::kStartOutsideMap, "the start " + place_in_words(start) + " is outside the map");
  }
  if (!costmap.frame().cell_at(goal.pose.position())) {
    return fail(FailureCode::kGoalOutsideMap, "the goal " + place_in_words(goal.pose) + " is outside the map");
  }
  return {};
}

tl::unexpected<Failure> start_occupied(const Pose& start) {
  return fail(FailureCode::kStartOccupied,
              "the start " + place_in_words(start) + " is in an obstacle, with no short way out");
}

tl::unexpected<Failure> goal_occupied(const costmap::Costmap& costmap, const Goal& goal) {
  const costmap::Cost cost = costmap.cost_at(goal.pose.position());
  const char* why = cost == costmap::kLethal    ? " is inside an obstacle"
                    : cost == costmap::kUnknown ? " is in unknown space"
                                                : " is too close to an obstacle for the robot to fit";
  return fail(FailureCode::kGoalOccupied, "the goal " + place_in_words(goal.pose) + why);
}

tl::unexpected<Failure> no_path(const Pose& start, const Goal& goal) {
  return fail(FailureCode::kNoPath, "no path that the robot fits through leads from " + place_in_words(start) +
                                        " to the goal " + place_in_words(goal.pose));
}

tl::unexpected<Failure> search_too_long(const Goal& goal) {
  return fail(FailureCode::kTimeout, "no path to the goal " + place_in_words(goal.pose) +
                                         " was found within max_iterations and max_planning_time");
}

std::optional<Vec2> way_out(const Terrain& terrain, Vec2 point) {
  if (terrain.passable(point)) return point;
  const costmap::Costmap& costmap = terrain.costmap();
  const auto clearance_m = [&](Vec2 at) { return costmap.clearance.at(terrain.to_world(at), -1.0F); };
  constexpr int kDirections = 32;
  constexpr double kStride = 0.5;
  double shortest = (costmap.footprint.circumscribed_radius() + kLongestWayOutM) / costmap.frame().resolution_m;
  std::optional<Vec2> exit;
  for (int i = 0; i < kDirections; ++i) {
    const Vec2 direction = unit_vector(2 * kPi * i / kDirections);
    float widest_m = clearance_m(point);
    for (int strides = 1; strides * kStride < shortest; ++strides) {
      const Vec2 at = point + direction * (strides * kStride);
      if (clearance_m(at) < widest_m - costmap.cell_radius()) break;
      widest_m = std::max(widest_m, clearance_m(at));
      if (!terrain.passable(at)) continue;
      shortest = strides * kStride;
      exit = at;
    }
  }
  return exit;
}

std::optional<Vec2> nearest_passable(const Terrain& terrain, Vec2 goal, double tolerance) {
  const grid::Frame& frame = terrain.frame();
  const grid::Cell middle = Terrain::cell_of(goal);
  std::optional<Vec2> nearest;
  const auto consider = [&](int dx, int dy) {
    const Vec2 centre = Terrain::centre_of({middle.x + dx, middle.y + dy});
    if (distance(centre, goal) > tolerance || !terrain.passable(centre)) return;
    tolerance = distance(centre, goal);
    nearest = centre;
  };
  for (int ring = 1; ring <= tolerance + 1 && ring < std::max(frame.width, frame.height); ++ring) {
    for (int along = -ring; along < ring; ++along) {
      consider(along, -ring);
      consider(ring, along);
      consider(-along, ring);
      consider(-ring, -along);
    }
  }
  return nearest;
}

Vec2 nearest_reachable(const Terrain& terrain, Vec2 start, Vec2 goal) {
  const grid::Frame& frame = terrain.frame();
  std::vector<bool> seen(frame.size());
  std::vector<grid::Cell> open{Terrain::cell_of(start)};
  Vec2 nearest = start;
  for (std::vector<grid::Cell> next; !open.empty(); open.swap(next)) {
    next.clear();
    for (const grid::Cell cell : open) {
      if (cell == Terrain::cell_of(goal)) return goal;
      const Vec2 gap = Terrain::centre_of(cell) - goal;
      if (dot(gap, gap) < dot(nearest - goal, nearest - goal)) nearest = Terrain::centre_of(cell);
      for (const grid::Cell by : {grid::Cell{1, 0}, grid::Cell{-1, 0}, grid::Cell{0, 1}, grid::Cell{0, -1}}) {
        const grid::Cell to{cell.x + by.x, cell.y + by.y};
        if (!frame.contains(to) || seen[frame.index(to)]) continue;
        seen[frame.index(to)] = true;
        if (terrain.price(frame.index(to)) < kBlocked) next.push_back(to);
      }
    }
  }
  return nearest;
}

}  // namespace wend::planning
