#pragma once

#include <vector>

#include "wend/localization/estimate.hpp"
#include "wend/localization/place_search.hpp"
#include "wend/localization/scan_matcher.hpp"
#include "wend/localization/wall_distances.hpp"

namespace wend::localization {

/// Follows the pose by scan matching, and judges it. When the scans stop fitting it looks nearby, then everywhere,
/// but it leaves a pose only for a clearly better one: a poor fit alone may be a crowd or an old map.
class Tracker {
 public:
  /// It starts lost. `distances` must outlive it.
  Tracker(const grid::OccupancyMap& map, const WallDistances& distances);
  Tracker(const Tracker&) = delete;
  Tracker& operator=(const Tracker&) = delete;

  void set_pose(const Pose& robot_in_map);
  void forget_pose();
  /// `step` is odometry's motion since the last scan.
  void update(const Pose& step, const Beams& returns);
  /// Takes up a pose near `guess` if the scan fits clearly better there.
  void consider(const Pose& guess, const Beams& returns);

  [[nodiscard]] const Track& track() const { return held_.track; }
  [[nodiscard]] Confidence confidence() const;

 private:
  struct Hypothesis {
    Track track;
    double quality = 0;  // Of its fit, over the last few scans.
    int scans = 0;
  };

  [[nodiscard]] Track matched_from(const Pose& guess, const Beams& returns);
  void adopt(const Track& track, const Beams& returns);
  void look_nearby(const Beams& returns, double reach_m, double reach_rad);
  void judge(const Beams& returns);
  [[nodiscard]] bool in_doubt() const;
  void search_at_once();
  void search_everywhere(const Beams& returns);
  [[nodiscard]] double quality_to_take_over() const;
  void weigh_rivals(const Beams& returns);

  const WallDistances* distances_;
  ScanMatcher matcher_;
  ScorePyramid pyramid_;
  PlaceSearch nearby_{pyramid_};
  PlaceSearch everywhere_{pyramid_};

  Hypothesis held_;
  std::vector<Hypothesis> rivals_;
  Fit fit_;
  double usual_on_walls_ = 1;
  int contradicted_scans_ = 0;
  bool lost_ = true;
  bool ambiguous_ = false;  // The held pose was picked from several that fit as well.
  bool shaken_ = false;     // The fit broke from one scan to the next, and no search has yet said why.
  double probation_m_ = 0;  // How far the robot must yet drive to prove a pose that came from a search.
  bool broke_ = false;      // The last scan fitted much worse than the one before, or was the first.
  bool just_placed_ = false;

  bool searching_ = false;
  Pose moved_in_search_;
  int scans_to_next_search_ = 0;
  int search_pause_scans_ = 0;
};

}  // namespace wend::localization
