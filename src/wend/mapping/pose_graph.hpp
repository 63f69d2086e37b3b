#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "wend/geometry/scan.hpp"

namespace wend::mapping {

inline constexpr std::size_t kMaxNodes = 50'000;
inline constexpr std::size_t kMaxGraphBeams = 50'000'000;
inline constexpr std::size_t kMaxTrailPoses = 4'000'000;

/// Of x, y and yaw in the frame of the pose that it describes, row by row.
using Covariance = std::array<double, 9>;

/// Whether a pose is finite, and near enough for millimetres to count.
[[nodiscard]] inline bool is_sane(const Pose& pose) { return norm(pose.position()) < 1e8 && std::abs(pose.yaw) < 1e8; }
/// Whether a scan says where its beams point. Its ranges may be anything.
[[nodiscard]] inline bool is_sane(const LaserScan& scan) {
  return is_sane(scan.mount) && norm(scan.mount.position()) < 100 && std::abs(scan.first_angle) < 100 &&
         std::abs(scan.angle_step) < 100 && scan.min_range_m >= 0 && scan.max_range_m >= 0 &&
         scan.ranges.size() <= 100'000;
}

/// A scan that the map is made of.
struct Node {
  Pose robot_in_map;
  Pose robot_in_odom;
  LaserScan scan;
};

/// Where one node was measured to be, as seen from an earlier one.
struct Edge {
  enum class Kind : std::uint8_t {
    kStep,     // From the node before.
    kRevisit,  // From an earlier pass, which was where the graph expected it.
    kLoop,     // From an earlier pass that had to be searched for.
  };

  std::uint32_t from = 0;
  std::uint32_t to = 0;
  Kind kind = Kind::kStep;
  Pose measured;
  Covariance covariance{};
};

/// Where any scan was taken. It hangs on a node, and so moves with it when a loop closes.
struct TrailPose {
  std::int64_t stamp_ns = 0;
  std::uint32_t node = 0;
  Pose robot_in_node;
};

/// All that mapping has learnt: a map can be drawn from it, and mapping can go on from it.
struct PoseGraph {
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  std::vector<TrailPose> trail;

  [[nodiscard]] Pose in_map(const TrailPose& pose) const { return nodes[pose.node].robot_in_map * pose.robot_in_node; }
  /// What is left of an edge's measurement by the nodes' poses: zero if they agree.
  [[nodiscard]] Pose error_of(const Edge& edge) const {
    return between(edge.measured, between(nodes[edge.from].robot_in_map, nodes[edge.to].robot_in_map));
  }
  /// Each loop that was searched for and closed is a run of edges.
  [[nodiscard]] std::size_t count_loops() const {
    std::size_t loops = 0;
    for (std::size_t i = 1; i < edges.size(); ++i) {
      if (edges[i].kind == Edge::Kind::kLoop && edges[i - 1].kind != Edge::Kind::kLoop) ++loops;
    }
    return loops;
  }
};

}  // namespace wend::mapping
