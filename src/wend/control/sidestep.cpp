#include "wend/control/sidestep.hpp"

#include <array>
#include <utility>

#include "wend/control/path_shape.hpp"

// The cheapest way through a lattice: stations along the path, each with places to its left and right.
namespace wend::control {
namespace {

constexpr double kLatticeStep = 0.25;  // m, both along and across
constexpr int kStations = 15;
constexpr int kPlacesAside = 6;
constexpr int kPlaces = 2 * kPlacesAside + 1;
constexpr double kAlongLane = 0.55;      // The sine of the angle within which a way runs along a lane.
constexpr double kWalkerBehindCost = 1;  // The costs are for each step.
constexpr double kWalkerAheadCost = 0.2;
constexpr double kSlantCost = 0.15;
constexpr double kAsideCost = 0.01;
constexpr double kWallRoom = 0.2;  // m

struct Station {
  Vec2 point;
  Vec2 left;

  [[nodiscard]] Vec2 place(int index) const { return point + left * ((index - kPlacesAside) * kLatticeStep); }
};

double lane_cost(Vec2 from, Vec2 to, std::span<const Lane> lanes, double body_radius_m) {
  const Vec2 way = to - from;
  const double most_across = kAlongLane * norm(way);
  double cost = 0;
  for (const Lane& lane : lanes) {
    if (std::abs(cross(lane.direction, way)) >= most_across || !lane.holds(to, body_radius_m)) continue;
    cost += dot(lane.point - to, way) < 0 ? kWalkerBehindCost : kWalkerAheadCost;
  }
  return cost;
}

bool has_room(Vec2 place, const costmap::Costmap& costmap) {
  const double needed_m = std::min(costmap.footprint.circumscribed_radius() + kWallRoom, costmap.clearance_limit_m);
  return costmap.clearance.at(place, HUGE_VALF) >= static_cast<float>(needed_m);
}

using Places = std::array<int, kStations>;

/// None if the costmap leaves no way.
std::optional<Places> cheapest_places(std::span<const Station> stations, int start, std::span<const Lane> lanes,
                                      const costmap::Costmap& costmap) {
  std::array<std::array<int, kPlaces>, kStations> came_from{};
  std::array<double, kPlaces> costs;
  costs.fill(HUGE_VAL);
  costs[start] = 0;
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const std::array<double, kPlaces> before = costs;
    for (int to = 0; to < kPlaces; ++to) {
      costs[to] = HUGE_VAL;
      const Vec2 place = stations[i].place(to);
      if (to != kPlacesAside && !has_room(place, costmap)) continue;
      for (int from = std::max(to - 1, 0); from <= std::min(to + 1, kPlaces - 1); ++from) {
        if (before[from] >= costs[to]) continue;
        const double cost =
            before[from] + (from == to ? 0 : kSlantCost) + kAsideCost * std::abs(to - kPlacesAside) +
            lane_cost(stations[i - 1].place(from), place, lanes, costmap.footprint.circumscribed_radius());
        if (cost >= costs[to]) continue;
        costs[to] = cost;
        came_from[i][to] = from;
      }
    }
  }
  // A lattice that is cut short ends at a stop, which the robot must come back for.
  int place =
      stations.size() < kStations ? kPlacesAside : static_cast<int>(std::ranges::min_element(costs) - costs.begin());
  if (std::isinf(costs[place])) return std::nullopt;
  Places places;
  places.fill(kPlacesAside);
  for (std::size_t i = stations.size(); i-- > 0; place = came_from[i][place]) places[i] = place;
  return places;
}

}  // namespace

void sidestep(Path& path, Vec2 robot, std::span<const Lane> lanes, const costmap::Costmap& costmap) {
  constexpr double kLastStretch = 0.4;  // m that are left alone
  if (lanes.empty()) return;
  const int count = std::min(kStations, static_cast<int>((length(path) - kLastStretch) / kLatticeStep) + 1);
  if (count < 3) return;
  std::array<Station, kStations> stations;
  double cost_as_planned = 0;
  for (int i = 0; i < count; ++i) {
    const double along_m = i * kLatticeStep;
    stations[i] = {pose_along(path, along_m).position(),
                   unit_vector(travel_direction(path, std::max(along_m - 0.4, 0.0), along_m + 0.4) + kPi / 2)};
    if (i == 0) continue;
    cost_as_planned +=
        lane_cost(stations[i - 1].point, stations[i].point, lanes, costmap.footprint.circumscribed_radius() + 0.3);
  }
  if (cost_as_planned == 0) return;
  const auto aside = static_cast<int>(std::lround(dot(robot - stations[0].point, stations[0].left) / kLatticeStep));
  const int start = std::clamp(kPlacesAside + aside, 0, kPlaces - 1);
  const std::optional<Places> places = cheapest_places(std::span(stations).first(count), start, lanes, costmap);
  if (!places) return;

  const auto shift_at = [&](int i) {
    i = std::min(i, count - 1);
    return stations[i].place((*places)[i]) - stations[i].point;
  };
  double steps = 0;
  Vec2 before = path.front().position();
  for (Pose& pose : path) {
    steps += distance(std::exchange(before, pose.position()), pose.position()) / kLatticeStep;
    const int i = static_cast<int>(steps);
    const Vec2 slope = shift_at(i + 1) - shift_at(i);
    const Vec2 shifted = pose.position() + shift_at(i) + slope * (steps - i);
    const double slant_rad = std::atan(dot(slope, stations[std::min(i, count - 1)].left) / kLatticeStep);
    pose = {shifted.x, shifted.y, wrap_angle(pose.yaw + slant_rad)};
  }
}

}  // namespace wend::control
