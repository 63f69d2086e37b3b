#pragma once

#include <cstddef>

#include "wend/mapping/pose_graph.hpp"

namespace wend::mapping {

/// Moves all nodes but the first to where they agree best with the edges. An edge that disagrees with the rest loses
/// its pull, but for the last `on_trial` edges, which keep all of theirs. Returns the disagreement that is left: the
/// sum of the squared errors, in standard deviations.
double optimize(PoseGraph& graph, std::size_t on_trial = 0);

}  // namespace wend::mapping
