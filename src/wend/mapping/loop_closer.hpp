#pragma once

#include <optional>
#include <vector>

#include "wend/mapping/atlas.hpp"
#include "wend/mapping/mapper_params.hpp"

namespace wend::mapping {

/// Ties each new node to the earlier passes through the same place.
///
/// Where the graph knows closely how the passes lie, a scan match is enough. Where it may have drifted, the loop is
/// searched for, and must pass three guards: no other place in the window fits nearly as well; later searches agree;
/// and the graph can bend to it without strain.
class LoopCloser {
 public:
  explicit LoopCloser(MapperParams params) : params_(std::move(params)) {}

  /// Call after adding a node. Returns whether the nodes were moved.
  bool update(Atlas& atlas);
  /// Takes in the edges that were not yet worth an optimisation.
  void settle(Atlas& atlas);

 private:
  struct Pass {
    Stretch nodes;
    std::size_t nearest = 0;
    Drift drift;
  };

  /// The nearest first.
  [[nodiscard]] std::vector<Pass> passes_nearby(const Atlas& atlas) const;
  /// Returns whether the nearest pass disagrees with where the newest node is.
  bool tie_to_sure_passes(Atlas& atlas, std::span<const Pass> passes);
  [[nodiscard]] std::optional<Edge> match_to(const Atlas& atlas, std::size_t node, const Pose& start, Edge::Kind kind);
  [[nodiscard]] std::optional<Edge> search_in(const Atlas& atlas, const Pass& pass);
  /// Returns whether the nodes were moved.
  bool close_if_confirmed(Atlas& atlas, const Edge& loop);

  MapperParams params_;
  Submap submap_;
  std::vector<Edge> unconfirmed_;
  double searched_at_m_ = -INFINITY;
  std::size_t unsettled_edges_ = 0;
  std::optional<double> strain_;  // What the last optimisation left.
};

}  // namespace wend::mapping
