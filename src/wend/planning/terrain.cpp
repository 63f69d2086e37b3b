#include "wend/planning/terrain.hpp"

#include <algorithm>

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
  const costmap::Cost first = costs_[frame().index(corner)];
  for (int y = 0; y < side; ++y) {
    const std::size_t row = frame().index({corner.x, corner.y + y});
    int uneven = 0;
    for (int x = 0; x < side; ++x) uneven |= (costs_[row + x] ^ first) | int{clearance_[row + x] < roomy_m_};
    if (uneven != 0) return false;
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
