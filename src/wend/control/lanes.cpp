#include "wend/control/lanes.hpp"

#include <algorithm>

namespace wend::control {

bool Lane::holds(Vec2 place, double body_radius_m) const {
  constexpr double kLaneReach = 12.0;  // m
  constexpr double kLaneVerge = 0.2;   // m
  const Vec2 offset = place - point;
  return std::abs(cross(direction, offset)) < radius_m + body_radius_m + kLaneVerge &&
         std::abs(dot(direction, offset)) < kLaneReach;
}

void LaneMemory::update(std::span<const Mover> movers, double time_s) {
  constexpr double kKeptS = 30;
  constexpr double kTroddenS = 0.8;
  constexpr double kLeastPace = 0.3;  // m/s
  constexpr std::size_t kMostLanes = 64;
  const auto is_trodden = [](const Lane& lane) { return lane.last_s - lane.first_s > kTroddenS; };
  std::erase_if(all_, [&](const Lane& lane) { return time_s - lane.last_s > (is_trodden(lane) ? kKeptS : 0.3); });

  for (const Mover& mover : movers) {
    const double pace_mps = norm(mover.velocity);
    if (pace_mps < kLeastPace) continue;
    const Vec2 direction = mover.velocity * (1 / pace_mps);
    const auto same = std::ranges::find_if(all_, [&](const Lane& lane) {
      const Vec2 offset = mover.centre - lane.point;
      return std::abs(cross(lane.direction, direction)) < 0.2 &&
             std::abs(cross(lane.direction, offset)) < 0.15 + 0.03 * norm(offset);
    });
    if (same != all_.end()) {
      const Vec2 mean = same->direction * 9 + direction * std::copysign(1.0, dot(same->direction, direction));
      *same = {mover.centre,   mean * (1 / norm(mean)),
               mover.radius_m, (9 * same->pace_mps + pace_mps) / 10,
               same->first_s,  time_s};
    } else if (all_.size() < kMostLanes) {
      all_.push_back({mover.centre, direction, mover.radius_m, pace_mps, time_s, time_s});
    }
  }
  trodden_.clear();
  std::ranges::copy_if(all_, std::back_inserter(trodden_), is_trodden);
}

}  // namespace wend::control
