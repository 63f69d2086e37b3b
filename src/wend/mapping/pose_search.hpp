#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "wend/grid/grid.hpp"
#include "wend/mapping/surfels.hpp"

namespace wend::mapping {

/// The poses within `reach_m` along each axis, and `reach_rad`, of a centre.
struct Window {
  Pose centre;
  double reach_m = 0;
  double reach_rad = 0;
};

struct Placement {
  Pose pose;
  double score = 0;  // From 0 to 1, when every point lies on the target.
};

/// Finds the best pose in a window without a first guess, by branch and bound (Hess et al., "Real-Time Loop Closure in
/// 2D LIDAR SLAM", 2016). It is as thorough as trying every pose, in steps of about 0.1 m.
class PoseSearch {
 public:
  /// `target` is in the map's frame, and `scan` in that of the pose sought.
  PoseSearch(std::span<const Surfel> target, std::span<const Surfel> scan, const Window& window);

  [[nodiscard]] std::optional<Placement> best(double min_score) const;
  /// The best pose, unless a clearly different one scores nearly as well, as along a corridor or in a row of shelves.
  [[nodiscard]] std::optional<Placement> unrivalled_best(double min_score) const;

 private:
  /// A square of 2^level by 2^level positions at one heading, and a bound on their scores.
  struct Branch {
    grid::Cell corner;
    int heading = 0;
    int level = 0;
    int bound = 0;
  };

  void draw_levels(std::span<const Surfel> target, double radius_m);
  [[nodiscard]] Branch bounded(Branch branch) const;
  [[nodiscard]] Pose pose_of(const Branch& leaf) const;
  [[nodiscard]] std::optional<Placement> search(double min_score, const std::optional<Pose>& away_from) const;

  Window window_;
  double cell_m_;
  int reach_cells_;
  std::vector<grid::Grid<std::uint8_t>> levels_;  // A cell of level k is the most of 2^k by 2^k cells of level 0.
  std::vector<double> headings_;
  std::vector<std::vector<grid::Cell>> turned_;  // The scan's cells at each heading.
  std::vector<Branch> roots_;                    // The best last.
};

}  // namespace wend::mapping
