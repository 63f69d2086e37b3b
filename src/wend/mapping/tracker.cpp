#include "wend/mapping/tracker.hpp"

#include <algorithm>

#include "wend/mapping/pose_search.hpp"

namespace wend::mapping {
namespace {

constexpr double kClearlyBetterFit = 0.05;
constexpr double kSlippedFitShare = 0.85;  // Of the usual fit.
constexpr double kChangedFitShare = 0.5;
constexpr std::size_t kSurfelsInAScene = 50;

/// Odometry is worth less the more it has `moved`, and the more that is a `surprise` after the step before.
Guess odometry_guess(const Pose& before, const Pose& moved, const Pose& surprise) {
  const double moved_m = norm(moved.position());
  const double turned_rad = std::abs(moved.yaw);
  return {before * moved, std::min(0.01 + 0.1 * (moved_m + turned_rad) + norm(surprise.position()), 2.0),
          std::min(0.02 + 0.1 * moved_m + 0.3 * turned_rad + std::abs(surprise.yaw), 2.0)};
}

}  // namespace

Match Tracker::track(const Surfels& scan, const Submap& recent, const Pose& before, const Pose& moved) {
  const Pose surprise = between(last_step_, moved);
  const Guess guess = odometry_guess(before, moved, surprise);
  Match match = match_scan(scan, recent, guess, guess.pose);
  const auto try_from = [&](const Pose& start) {
    const Match other = match_scan(scan, recent, {start, 0.1, 0.1}, start);
    if (other.fit > match.fit + kClearlyBetterFit) match = other;
  };
  if (norm(surprise.position()) > 0.1 || std::abs(surprise.yaw) > 0.1) try_from(before * last_step_);
  if (match.fit < kSlippedFitShare * usual_fit_) {
    const Window window{guess.pose, slip_reach_m_ + std::min(norm(surprise.position()), 2.0),
                        slip_reach_rad_ + std::abs(surprise.yaw)};
    if (const auto found = PoseSearch(recent.surfels(), scan, window).best(0.3)) try_from(found->pose);
  }
  scene_changed_ = scan.size() >= kSurfelsInAScene && match.fit < kChangedFitShare * usual_fit_;
  last_step_ = between(before, match.pose);
  usual_fit_ += 0.2 * (match.fit - usual_fit_);
  return match;
}

void Tracker::restart() {
  last_step_ = {};
  usual_fit_ = 0;
}

}  // namespace wend::mapping
