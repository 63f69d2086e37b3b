#include "wend/localization/tracker.hpp"

#include <algorithm>
#include <limits>

namespace wend::localization {
namespace {

constexpr std::size_t kMinReturns = 10;

// Shares of a scan's returns.
constexpr double kGoodOnWalls = 0.85;       // Above this nothing more is asked.
constexpr double kSuddenDrop = 0.15;        // Below the usual share.
constexpr double kClearlyBetter = 0.15;     // In quality, for one pose to replace another.
constexpr double kAsGood = 0.04;            // In quality, for two poses to be rivals.
constexpr double kFoundQuality = 0.45;      // The least at which a lost robot believes a place.
constexpr double kConvincingQuality = 0.7;  // The least at which a robot that is not lost believes a far place.

constexpr int kScansToDoubt = 2;
constexpr int kScansToBeLost = 4;
constexpr int kScansToBelieve = 3;
constexpr int kScansOfRivalry = 20;
constexpr int kFirstPauseScans = 10;
constexpr int kLongestPauseScans = 600;
constexpr int kSquaresPerScan = 60'000;  // A few milliseconds.

bool same_place(const Pose& a, const Pose& b) {
  return distance(a, b) < 0.3 && std::abs(wrap_angle(a.yaw - b.yaw)) < 0.1;
}

}  // namespace

Tracker::Tracker(const grid::OccupancyMap& map, const WallDistances& distances)
    : distances_(&distances), matcher_(map), pyramid_(map, distances), held_{matcher_.new_track()} {
  rivals_.reserve(PlaceSearch::kMaxPlaces);
  forget_pose();
}

void Tracker::set_pose(const Pose& robot_in_map) {
  forget_pose();
  held_.track.restart(robot_in_map, 0.05, 0.03);
  lost_ = false;
  just_placed_ = true;
}

void Tracker::forget_pose() {
  held_.track.restart(held_.track.pose, 1000, kPi);
  rivals_.clear();
  lost_ = true;
  ambiguous_ = just_placed_ = searching_ = false;
  contradicted_scans_ = scans_to_next_search_ = search_pause_scans_ = 0;
}

Confidence Tracker::confidence() const {
  if (lost_) return Confidence::kLost;
  return ambiguous_ || contradicted_scans_ >= kScansToDoubt ? Confidence::kDoubtful : Confidence::kTracking;
}

void Tracker::update(const Pose& step, const Beams& returns) {
  held_.track.move(step);
  for (Hypothesis& rival : rivals_) rival.track.move(step);
  if (searching_) moved_in_search_ = moved_in_search_ * step;
  if (returns.all.size() < kMinReturns) return;

  if (!lost_) {
    matcher_.correct(held_.track, returns);
    judge(returns);
  } else if (contradicted_scans_ > 0 && distances_->fit(returns, held_.track.pose).quality() > kFoundQuality) {
    adopt(held_.track, returns);  // The lidar was at fault, or tilted, and the robot is where odometry says.
  }
  search_everywhere(returns);
  if (!rivals_.empty()) weigh_rivals(returns);
}

Track Tracker::matched_from(const Pose& guess, const Beams& returns) {
  Track track = held_.track;
  track.restart(guess, 0.1, 0.03);
  matcher_.correct(track, returns);
  return track;
}

void Tracker::adopt(const Track& track, const Beams& returns) {
  held_.track = track;
  fit_ = distances_->fit(returns, track.pose);
  held_.quality = fit_.quality();
  usual_on_walls_ = fit_.on_walls;
  contradicted_scans_ = 0;
  lost_ = false;
}

void Tracker::consider(const Pose& guess, const Beams& returns) {
  if (lost_ || fit_.on_walls > 1 - kClearlyBetter / 2 || returns.all.size() < kMinReturns) return;
  if (distance(guess, held_.track.pose) < 0.1 && std::abs(wrap_angle(guess.yaw - held_.track.pose.yaw)) < 0.02) return;
  const Track other = matched_from(guess, returns);
  const Fit fit = distances_->fit(returns, other.pose);
  const double needed = distance(other.pose, held_.track.pose) < 2 ? kFoundQuality : kConvincingQuality;
  // Laying the scan on a moved pallet gains returns too, but it sends other beams through walls.
  const bool better = fit.quality() > std::max(needed, fit_.quality() + kClearlyBetter) &&
                      fit.through_walls <= fit_.through_walls + 0.02;
  if (better) adopt(other, returns);
}

void Tracker::look_nearby(const Beams& returns, double reach_m, double reach_rad) {
  nearby_.begin(returns, {held_.track.pose, reach_m, reach_rad}, std::max(kFoundQuality, fit_.on_walls));
  nearby_.advance(std::numeric_limits<int>::max());
  if (!nearby_.places().empty()) consider(nearby_.places().front().pose, returns);
}

void Tracker::judge(const Beams& returns) {
  fit_ = {distances_->share_on_walls(returns, held_.track.pose), 0};
  if (fit_.on_walls < kGoodOnWalls || !rivals_.empty()) fit_ = distances_->fit(returns, held_.track.pose);
  const auto dropped = [&] { return fit_.on_walls < usual_on_walls_ - kSuddenDrop; };
  if (just_placed_) {
    usual_on_walls_ = 1;  // A pose given by hand is often half a metre out.
    look_nearby(returns, 1.0, 0.6);
    just_placed_ = false;
  } else if (dropped()) {
    look_nearby(returns, 0.5, 0.35);
  }

  const bool contradicted = (dropped() && fit_.through_walls > 0.2 && fit_.on_walls < 0.6) || fit_.quality() < -0.1;
  contradicted_scans_ = contradicted ? contradicted_scans_ + 1 : 0;
  if (contradicted_scans_ == kScansToDoubt) scans_to_next_search_ = search_pause_scans_ = 0;
  if (contradicted_scans_ >= kScansToBeLost && fit_.on_walls < 0.3 && fit_.quality() < -0.1) {
    lost_ = true;
    ambiguous_ = false;
  }
  if (fit_.on_walls < usual_on_walls_ - 2 * kSuddenDrop) scans_to_next_search_ = std::min(scans_to_next_search_, 10);
  usual_on_walls_ += (contradicted ? 0.02 : 0.1) * (fit_.on_walls - usual_on_walls_);
  held_.quality += 0.3 * (fit_.quality() - held_.quality);
}

void Tracker::search_everywhere(const Beams& returns) {
  if (!searching_) {
    scans_to_next_search_ = std::max(0, scans_to_next_search_ - 1);
    const bool suspect = fit_.on_walls < 0.4 || (fit_.on_walls < kGoodOnWalls && fit_.through_walls > 0.08);
    if (!(lost_ || suspect) || scans_to_next_search_ > 0 || (!rivals_.empty() && !ambiguous_)) return;
    everywhere_.begin(returns, {}, lost_ ? kFoundQuality : std::max(0.75, fit_.on_walls + 0.05));
    searching_ = true;
    moved_in_search_ = {};
  }
  if (!everywhere_.advance(kSquaresPerScan)) return;
  searching_ = false;
  // Each search waits longer for the next, so that an old map does not cost the processor for ever.
  search_pause_scans_ = std::clamp(2 * search_pause_scans_, kFirstPauseScans, kLongestPauseScans);
  scans_to_next_search_ = lost_ ? kFirstPauseScans : search_pause_scans_;
  if (everywhere_.places().empty()) return;
  rivals_.clear();
  for (const auto& place : everywhere_.places()) {
    Track track = held_.track;
    track.restart(place.pose, 0.1, 0.03);
    track.move(moved_in_search_);
    rivals_.push_back({track});
  }
}

void Tracker::weigh_rivals(const Beams& returns) {
  for (Hypothesis& rival : rivals_) {
    matcher_.correct(rival.track, returns);
    const double quality = distances_->fit(returns, rival.track.pose).quality();
    rival.quality += (quality - rival.quality) / std::min(++rival.scans, 4);
  }
  const Hypothesis best = *std::max_element(rivals_.begin(), rivals_.end(),
                                            [](const auto& a, const auto& b) { return a.quality < b.quality; });
  if (best.scans < kScansToBelieve) return;

  const double least = lost_ || contradicted_scans_ >= kScansToDoubt ? kFoundQuality : kConvincingQuality;
  const double needed = ambiguous_ ? held_.quality + kAsGood : std::max(least, held_.quality + kClearlyBetter);
  if (best.quality > (lost_ ? kFoundQuality : needed)) {
    adopt(best.track, returns);
    held_.quality = best.quality;
    ambiguous_ = true;
    search_pause_scans_ = 0;
  }
  const double to_stay = lost_ ? kFoundQuality : held_.quality + (ambiguous_ ? -kAsGood : kAsGood);
  std::erase_if(rivals_, [&](const Hypothesis& rival) {
    return rival.quality <= to_stay || (!lost_ && same_place(rival.track.pose, held_.track.pose)) ||
           (!ambiguous_ && rival.scans > kScansOfRivalry);
  });
  ambiguous_ = ambiguous_ && !rivals_.empty();
}

}  // namespace wend::localization
