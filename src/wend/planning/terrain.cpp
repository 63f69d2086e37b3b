#include "wend/planning/terrain.hpp"

#include <algorithm>
#include <cstring>

namespace wend::planning {

Prices make_prices(const std::function<double(double)>& price, bool allow_unknown) {
  Prices prices{};
  for (int cost = 0; cost <= costmap::kHighestPassable; ++cost) prices[cost] = static_cast<float>(price(cost));
  prices[costmap::kInscribed] = kBlocked;
  prices[costmap::kLethal] = kBlocked;
  prices[costmap::kUnknown] = allow_unknown ? prices[costmap::kHighestPassable] : kBlocked;
  return prices;
}

Terrain::Terrain(const costmap::Costmap& costmap, const Prices& prices, float squeeze)
    : costmap_(costmap),
      prices_(prices),
      costs_(costmap.costs.cells.data()),
      clearance_(costmap.clearance.cells.data()),
      width_(costmap.frame().width),
      height_(costmap.frame().height),
      narrowest_m_(static_cast<float>(costmap.footprint.inscribed_radius() + costmap.cell_radius())),
      roomy_m_(static_cast<float>(costmap.footprint.circumscribed_radius() + 1.9 * costmap.frame().resolution_m)),
      squeeze_per_m2_(squeeze / ((roomy_m_ - narrowest_m_) * (roomy_m_ - narrowest_m_))) {}

bool Terrain::is_even(grid::Cell corner, int side) const {
  if (!frame().contains({corner.x + side - 1, corner.y + side - 1})) return false;
  const costmap::Cost* const first_row = costs_ + frame().index(corner);
  if (std::memcmp(first_row, first_row + 1, side - 1) != 0) return false;
  for (int y = 1; y < side; ++y) {
    if (std::memcmp(first_row, costs_ + frame().index({corner.x, corner.y + y}), side) != 0) return false;
  }
  // Clearance falls no faster than distance grows, so the middle cell mostly speaks for all.
  const float middle_m = clearance_[frame().index({corner.x + side / 2, corner.y + side / 2})];
  if (middle_m >= roomy_m_ + 0.71 * side * frame().resolution_m) return true;
  for (int y = 0; y < side; ++y) {
    const float* const row = clearance_ + frame().index({corner.x, corner.y + y});
    if (*std::min_element(row, row + side) < roomy_m_) return false;
  }
  return true;
}

float Terrain::cost(Vec2 from, Vec2 to) const {
  float sum = (price(from) + price(to)) / 2;
  if (sum == kBlocked) return kBlocked;
  const double length = distance(from, to);
  const int steps = static_cast<int>(length) + 1;
  const Vec2 step = (to - from) * (1.0 / steps);
  for (int i = 1; i < steps; ++i) sum += price(frame().index(cell_of(from + step * i)));
  return sum == kBlocked ? kBlocked : sum * static_cast<float>(length / steps);
}

}  // namespace wend::planning
