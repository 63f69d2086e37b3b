#include "wend/navigator/impasses.hpp"

#include <algorithm>

#include "wend/control/path_shape.hpp"
#include "wend/grid/box.hpp"

namespace wend::navigator {
namespace {

constexpr double kImpasseAheadM = 0.35;
constexpr double kImpasseRadiusM = 0.25;
constexpr std::size_t kMostImpasses = 32;

}  // namespace

void Impasses::note(std::span<const Pose> path, Vec2 robot) {
  const auto nearest =
      std::ranges::min_element(path, {}, [&](const Pose& at) { return distance(at.position(), robot); });
  const std::span<const Pose> ahead(nearest, path.end());
  // There is no way round the goal itself.
  if (length(ahead) < kImpasseAheadM + 2 * kImpasseRadiusM || tried_.size() == kMostImpasses) return;
  const Vec2 place = control::pose_along(ahead, kImpasseAheadM).position();
  if (std::ranges::any_of(tried_, [&](Vec2 before) { return distance(before, place) < 2 * kImpasseRadiusM; })) {
    closed_.push_back(place);
  }
  tried_.push_back(place);
}

costmap::Costmap Impasses::closed_in(costmap::Costmap costmap) const {
  const grid::Frame& frame = costmap.frame();
  for (const Vec2 place : closed_) {
    grid::for_each_cell(grid::Box::around(frame, place, kImpasseRadiusM), [&](grid::Cell cell) {
      if (distance(frame.centre_of(cell), place) > kImpasseRadiusM || costmap.costs[cell] == costmap::kLethal) return;
      costmap.costs[cell] = costmap::kInscribed;
    });
  }
  return costmap;
}

}  // namespace wend::navigator
