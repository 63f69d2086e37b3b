#include "wend/mapping/relocator.hpp"

#include <algorithm>

#include "wend/mapping/pose_search.hpp"

namespace wend::mapping {
namespace {

constexpr std::size_t kFewestSurfelsToRelocate = 20;
constexpr std::size_t kScansBetweenLooks = 3;
constexpr double kFitNearHint = 0.7;
constexpr double kFitAnywhere = 0.8;

}  // namespace

Relocator::Relocator(const Atlas& atlas) {
  atlas.draw({0, atlas.newest()}, everything_);
  Vec2 low = atlas.pose(0).position();
  Vec2 high = low;
  for (const Node& node : atlas.graph.nodes) {
    low = {std::min(low.x, node.robot_in_map.x), std::min(low.y, node.robot_in_map.y)};
    high = {std::max(high.x, node.robot_in_map.x), std::max(high.y, node.robot_in_map.y)};
  }
  constexpr double kBeyondTrailM = 10;
  centre_ = {(low.x + high.x) / 2, (low.y + high.y) / 2};
  reach_m_ = std::max(high.x - low.x, high.y - low.y) / 2 + kBeyondTrailM;
}

std::optional<Match> Relocator::find(const Surfels& scan, const Pose& robot_in_odom, const std::optional<Pose>& hint) {
  if (scan.size() < kFewestSurfelsToRelocate || scans_++ % kScansBetweenLooks != 0) return std::nullopt;
  if (const auto match = hint ? find_near(scan, *hint) : std::nullopt) return match;
  if (looked_everywhere_at_) {
    const Pose moved = between(*looked_everywhere_at_, robot_in_odom);
    if (norm(moved.position()) + std::abs(moved.yaw) < between_looks_m_) return std::nullopt;
    between_looks_m_ *= 1.2;  // A look is slow, and the robot may be in another building.
  }
  looked_everywhere_at_ = robot_in_odom;
  return find_anywhere(scan);
}

std::optional<Match> Relocator::find_near(const Surfels& scan, const Pose& hint) const {
  const Guess guess{hint, 0.5, 0.3};
  Match match = match_scan(scan, everything_, guess, hint);
  if (const auto found = PoseSearch(everything_.surfels(), scan, {hint, 1, 0.6}).best(match.fit / 2)) {
    const Match other = match_scan(scan, everything_, guess, found->pose);
    if (other.fit > match.fit + 0.05) match = other;
  }
  return match.fit > kFitNearHint ? std::optional(match) : std::nullopt;
}

std::optional<Match> Relocator::find_anywhere(const Surfels& scan) const {
  const auto found = PoseSearch(everything_.surfels(), scan, {centre_, reach_m_, kPi}).unrivalled_best(kFitNearHint);
  if (!found) return std::nullopt;
  const Match match = match_scan(scan, everything_, {found->pose, 0.5, 0.3}, found->pose);
  return match.fit > kFitAnywhere ? std::optional(match) : std::nullopt;
}

}  // namespace wend::mapping
