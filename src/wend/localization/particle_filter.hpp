#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "wend/base/random.hpp"
#include "wend/localization/amcl_params.hpp"
#include "wend/localization/sensor_model.hpp"

namespace wend::localization {

/// Monte Carlo localisation whose count of particles follows their spread (Fox, KLD-sampling, 2001).
class ParticleFilter {
 public:
  /// The heaviest cluster of particles.
  struct Mode {
    Pose pose;
    double position_sigma_m = 0;
    double heading_sigma_rad = 0;
    double weight = 0;  // Its share of the whole.
  };

  /// `distances` must outlive it. It has no particles until they are gathered or scattered.
  ParticleFilter(const AmclParams& params, std::shared_ptr<const grid::OccupancyMap> map,
                 const WallDistances& distances, std::uint64_t seed);

  void gather(const Pose& centre, double position_sigma_m, double heading_sigma_rad);
  /// Over all the map's free cells.
  void scatter();
  /// `step` is odometry's motion since the last update. If the pose is `known` by other means, the fewest particles
  /// are kept however they spread.
  void update(const Pose& step, const Beams& beams, bool known = false);

  [[nodiscard]] const Mode& mode() const { return mode_; }
  [[nodiscard]] const std::vector<Pose>& poses() const { return poses_; }

 private:
  struct Bin {
    double weight = 0;
    std::uint32_t member = 0;
    std::uint32_t pass = 0;  // A bin is empty unless it was filled in the current pass.
  };

  void reset_weights();
  void normalise();
  [[nodiscard]] std::size_t fill_bins();
  void find_mode();
  [[nodiscard]] std::size_t count_for(std::size_t bins) const;
  void resample(std::size_t count);
  [[nodiscard]] Pose random_free_pose();

  MotionParams motion_;
  FilterParams params_;
  SensorModel sensor_;
  std::shared_ptr<const grid::OccupancyMap> map_;
  Random random_;
  std::size_t min_count_;
  std::size_t max_count_;

  std::vector<Pose> poses_;
  std::vector<double> weights_;
  std::vector<Pose> drawn_;
  std::vector<Bin> bins_;  // Hashed. Two bins that collide count as one, which is rare and harmless.
  std::uint32_t pass_ = 0;
  std::size_t heaviest_bin_ = 0;
  std::vector<std::size_t> free_up_to_row_;
  Mode mode_;
  int updates_since_resampling_ = 0;
  double slow_likelihood_ = 0;
  double fast_likelihood_ = 0;
};

}  // namespace wend::localization
