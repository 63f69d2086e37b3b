#pragma once

#include <span>
#include <vector>

#include "wend/geometry/pose.hpp"

namespace wend {

/// Poses a cell or two apart. Each yaw is the way that the robot faces there, so a stretch driven in reverse has yaws
/// against its direction. The last yaw is the heading wanted on arrival.
using Path = std::vector<Pose>;

struct Goal {
  Pose pose;
  bool any_heading = false;

  friend bool operator==(const Goal&, const Goal&) = default;
};

[[nodiscard]] inline double length(std::span<const Pose> path) {
  double length_m = 0;
  for (std::size_t i = 1; i < path.size(); ++i) length_m += distance(path[i - 1], path[i]);
  return length_m;
}

/// Whether a robot at `from` backs up to reach `to`.
[[nodiscard]] inline bool is_reverse(const Pose& from, const Pose& to) {
  return dot(to.position() - from.position(), unit_vector(from.yaw)) < 0;
}

}  // namespace wend
