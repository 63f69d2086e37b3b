#include "wend/planning/terrain.hpp"

#include <algorithm>
#include <cstring>

namespace wend::planning {
namespace {

/// A row is compared as two words, which may overlap: a call of memcmp would cost more than the comparison.
bool is_one_cost(const costmap::Cost* corner, std::size_t stride, int side) {
  std::uint32_t differs = 0;
  if (side >= 4 && side <= 8) {
    const std::uint32_t wanted = *corner * 0x01010101U;
    for (int y = 0; y < side; ++y) {
      std::array<std::uint32_t, 2> words{};
      std::memcpy(words.data(), corner + y * stride, 4);
      std::memcpy(&words[1], corner + y * stride + side - 4, 4);
      differs |= (words[0] ^ wanted) | (words[1] ^ wanted);
    }
    return differs == 0;
  }
  for (int y = 0; y < side && differs == 0; ++y) {
    for (int x = 0; x < side; ++x) differs |= corner[y * stride + x] ^ *corner;
  }
  return differs == 0;
}

}  // namespace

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
  if (!is_one_cost(first_row, frame().width, side)) return false;
  // Clearance falls no faster than distance grows, so the middle cell mostly speaks for all.
  const float middle_m = clearance_[frame().index({corner.x + side / 2, corner.y + side / 2})];
  if (middle_m >= roomy_m_ + 0.71 * side * frame().resolution_m) return true;
  for (int y = 0; y < side; ++y) {
    const float* const row = clearance_ + frame().index({corner.x, corner.y + y});
    if (*std::min_element(row, row + side) < roomy_m_) return false;
  }
  return true;
}

float Terrain::cost(const Spot& from, const Spot& to, double length) const {
  float sum = (from.price + to.price) / 2;
  if (sum == kBlocked) return kBlocked;
  const int steps = static_cast<int>(length) + 1;
  const double share = 1.0 / steps;
  // In fixed point, since turning coordinates into cells would cost more than the prices do.
  constexpr double kOne = 1LL << 32;
  auto x = static_cast<std::int64_t>(from.place.x * kOne);
  auto y = static_cast<std::int64_t>(from.place.y * kOne);
  const auto step_x = static_cast<std::int64_t>((to.place.x - from.place.x) * share * kOne);
  const auto step_y = static_cast<std::int64_t>((to.place.y - from.place.y) * share * kOne);
  const std::int64_t stride = frame().width;
  for (int i = 1; i < steps; ++i) {
    x += step_x;
    y += step_y;
    sum += price(static_cast<std::size_t>((y >> 32) * stride + (x >> 32)));
  }
  return sum == kBlocked ? kBlocked : sum * static_cast<float>(length * share);
}

}  // namespace wend::planning
