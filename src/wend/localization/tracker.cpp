#include "wend/localization/tracker.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace wend::localization {
namespace {

constexpr std::size_t kMinReturns = 10;

// Shares of a scan's returns.
constexpr double kGoodOnWalls = 0.85;  // Above this nothing more is asked.
constexpr double kSuddenDrop = 0.15;   // Below the usual share.
constexpr double kNearlyAll = 0.92;
constexpr double kNearlyUsual = 0.06;
constexpr double kSomeThroughWalls = 0.08;

// Qualities of fit.
constexpr double kAsGood = 0.04;            // Poses this close are rivals.
constexpr double kClearlyBetter = 0.15;     // For a pose to replace one nearby.
constexpr double kFarBetter = 0.3;          // For a pose to replace one that was followed without a break.
constexpr double kFoundQuality = 0.45;      // The least at which a robot in doubt believes a place.
constexpr double kConvincingQuality = 0.8;  // The least at which any other believes a far place.
constexpr double kAbsurdQuality = -0.1;

constexpr double kProbationM = 10;
constexpr double kCreepM = 2;  // The part of probation that is driven slowly, unless the fit is convincing.

constexpr int kScansBeforeDoubt = 2;
constexpr int kScansToBeLost = 4;
constexpr int kScansToBelieve = 3;
constexpr int kScansOfRivalry = 20;
constexpr int kFirstPauseScans = 10;
constexpr int kLongestPauseScans = 600;
constexpr int kSquaresPerScan = 30'000;  // A few milliseconds.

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
  probation_m_ = 0;
  lost_ = true;
  ambiguous_ = shaken_ = just_placed_ = searching_ = false;
  contradicted_scans_ = scans_to_next_search_ = search_pause_scans_ = 0;
}

Confidence Tracker::confidence() const {
  if (lost_) return Confidence::kLost;
  const bool unproven = probation_m_ > kProbationM - kCreepM && held_.quality < kConvincingQuality;
  return ambiguous_ || unproven || in_doubt() ? Confidence::kDoubtful : Confidence::kTracking;
}

void Tracker::update(const Pose& step, const Beams& returns) {
  held_.track.move(step);
  probation_m_ -= norm(step.position());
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
  if (shaken_ && !searching_ && rivals_.empty()) {  // Nowhere fits better, so it is the world that changed.
    shaken_ = false;
    usual_on_walls_ = fit_.on_walls;
  }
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
  contradicted_scans_ = 0;
  lost_ = false;
}

void Tracker::consider(const Pose& guess, const Beams& returns) {
  if (lost_ || fit_.on_walls > kNearlyAll || returns.all.size() < kMinReturns) return;
  if (distance(guess, held_.track.pose) < 0.1 && std::abs(wrap_angle(guess.yaw - held_.track.pose.yaw)) < 0.02) return;
  const Track other = matched_from(guess, returns);
  const Fit fit = distances_->fit(returns, other.pose);
  // Laying the scan on a pallet that stands before a wall gains returns too. So a jump needs a reason besides.
  const double jump_m = distance(other.pose, held_.track.pose);
  const bool mends_all = fit.on_walls > kNearlyAll && fit.through_walls < fit_.through_walls - kAsGood;
  const bool has_reason = broke_ || in_doubt() || mends_all || jump_m < 0.15 + 2 * held_.track.position_sigma_m();
  const double needed = has_reason && jump_m < 1.5 ? std::max(kFoundQuality, fit_.quality() + kClearlyBetter)
                                                   : std::max(kConvincingQuality, fit_.quality() + kFarBetter);
  if (fit.quality() > needed && fit.through_walls <= fit_.through_walls + kAsGood / 2) adopt(other, returns);
}

void Tracker::look_nearby(const Beams& returns, double reach_m, double reach_rad) {
  nearby_.begin(returns, {held_.track.pose, reach_m, reach_rad}, std::max(kFoundQuality, fit_.on_walls));
  nearby_.advance(std::numeric_limits<int>::max());
  if (!nearby_.places().empty()) consider(nearby_.places().front().pose, returns);
}

void Tracker::judge(const Beams& returns) {
  const double last_on_walls = fit_.on_walls;
  fit_ = {distances_->share_on_walls(returns, held_.track.pose), 0};
  if (fit_.on_walls < kGoodOnWalls || !rivals_.empty()) fit_ = distances_->fit(returns, held_.track.pose);
  broke_ = just_placed_ || fit_.on_walls < last_on_walls - kSuddenDrop;
  const bool jolted = broke_ && !just_placed_ && fit_.through_walls > kSomeThroughWalls;
  if (std::exchange(just_placed_, false)) {
    look_nearby(returns, 1.0, 0.6);  // A pose given by hand is often half a metre out.
    usual_on_walls_ = fit_.on_walls;
  } else if (fit_.on_walls < usual_on_walls_ - kSuddenDrop) {
    look_nearby(returns, 0.5, 0.35);
  }

  // A world changes bit by bit as the robot drives into it. A fit that breaks at once means that the robot was moved.
  const bool as_usual = fit_.on_walls > usual_on_walls_ - kNearlyUsual;
  if (jolted && !as_usual && !shaken_) search_at_once();
  shaken_ = (shaken_ || jolted) && !as_usual;

  const bool off_the_map = !distances_->centimetres().frame.cell_at(held_.track.pose.position());
  const bool contradicted = fit_.quality() < kAbsurdQuality || (off_the_map && fit_.on_walls < kFoundQuality);
  contradicted_scans_ = contradicted ? std::min(contradicted_scans_ + 1, kScansToBeLost) : 0;
  if (contradicted_scans_ == kScansBeforeDoubt && !shaken_) search_at_once();
  if (contradicted_scans_ == kScansToBeLost && fit_.on_walls < 0.3) {
    lost_ = true;
    ambiguous_ = false;
  }
  if (fit_.on_walls > kNearlyAll) probation_m_ = std::min(probation_m_, kProbationM - kCreepM);
  if (!shaken_) usual_on_walls_ += 0.1 * (fit_.on_walls - usual_on_walls_);
  held_.quality += (shaken_ ? 1 : 0.3) * (fit_.quality() - held_.quality);
}

void Tracker::search_at_once() {
  rivals_.clear();
  searching_ = ambiguous_ = false;
  scans_to_next_search_ = search_pause_scans_ = 0;
}

void Tracker::search_everywhere(const Beams& returns) {
  if (!searching_) {
    scans_to_next_search_ = std::max(0, scans_to_next_search_ - 1);
    const bool suspect =
        fit_.on_walls < 0.4 || (fit_.on_walls < kGoodOnWalls && fit_.through_walls > kSomeThroughWalls);
    if (!(in_doubt() || suspect) || scans_to_next_search_ > 0 || (!rivals_.empty() && !ambiguous_)) return;
    if (!in_doubt() && quality_to_take_over() >= 1) return;
    everywhere_.begin(returns, {}, in_doubt() ? kFoundQuality : quality_to_take_over());
    searching_ = true;
    moved_in_search_ = {};
  }
  if (!everywhere_.advance(kSquaresPerScan)) return;
  searching_ = false;
  // Each search waits longer for the next, so that an old map does not cost the processor for ever.
  search_pause_scans_ = std::clamp(2 * search_pause_scans_, kFirstPauseScans, kLongestPauseScans);
  scans_to_next_search_ = lost_ || probation_m_ > 0 ? kFirstPauseScans : search_pause_scans_;
  if (everywhere_.places().empty()) return;
  rivals_.clear();
  for (const auto& place : everywhere_.places()) {
    Track track = held_.track;
    track.restart(place.pose, 0.1, 0.03);
    track.move(moved_in_search_);
    rivals_.push_back({track});
  }
}

bool Tracker::in_doubt() const { return lost_ || shaken_ || contradicted_scans_ >= kScansBeforeDoubt; }

double Tracker::quality_to_take_over() const {
  if (lost_) return kFoundQuality;
  if (ambiguous_) return held_.quality + kAsGood;
  if (in_doubt()) return std::max(kFoundQuality, held_.quality + 2 * kAsGood);
  if (probation_m_ > 0) return std::max(kFoundQuality, held_.quality + kClearlyBetter);
  return std::max(kConvincingQuality, held_.quality + kFarBetter);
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

  if (best.quality > quality_to_take_over()) {
    adopt(best.track, returns);
    held_.quality = best.quality;
    usual_on_walls_ = fit_.on_walls;
    probation_m_ = kProbationM;
    ambiguous_ = true;
    shaken_ = false;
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
