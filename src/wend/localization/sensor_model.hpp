#pragma once

#include <array>
#include <span>
#include <vector>

#include "wend/localization/amcl_params.hpp"
#include "wend/localization/wall_distances.hpp"

namespace wend::localization {

/// How well a scan agrees with the map from each of many poses, by one of Nav2's three laser models.
class SensorModel {
 public:
  /// `distances` must outlive it.
  SensorModel(SensorParams params, const WallDistances& distances);

  /// Multiplies each weight by its pose's likelihood, which is finite and above zero. Beams are skipped only when
  /// the poses have `converged`, since otherwise few agree on any beam.
  void weigh(const Beams& beams, std::span<const Pose> poses, bool converged, std::span<double> weights);

 private:
  void weigh_by_beams(const Beams& beams, std::span<const Pose> poses, std::span<double> weights);
  void tabulate(double max_range_m);
  void load_ends(const Beams& beams);
  void find_cells(const Pose& pose);
  void skip_unexplained(std::span<const Pose> poses);

  SensorParams params_;
  const WallDistances* distances_;
  std::array<float, 256> term_at_cm_{};  // What a return adds to a pose's sum, by its distance from a wall.
  double tabulated_range_m_ = -1;
  std::size_t end_count_ = 0;
  std::vector<float> end_x_;  // The returns in the robot's frame, in cells, padded to whole vectors.
  std::vector<float> end_y_;
  std::vector<int> cells_;
  std::vector<int> agreeing_;
  std::vector<float> mapped_ranges_m_;
  std::vector<float> short_chances_;
};

}  // namespace wend::localization
