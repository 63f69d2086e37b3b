#pragma once

#include <array>
#include <functional>
#include <limits>

#include "wend/costmap/costmap.hpp"

namespace wend::planning {

inline constexpr float kBlocked = std::numeric_limits<float>::infinity();

/// The price of a step over each cost, 1 being that of open floor.
using Prices = std::array<float, 256>;

/// `price` is asked about the costs up to the highest passable one, which also stands for unknown space.
[[nodiscard]] Prices make_prices(const std::function<double(double cost)>& price, bool allow_unknown);

/// A costmap as a point-like robot meets it: a price for each cell. Points and lengths are in cells.
class Terrain {
 public:
  /// `squeeze` is added to the price as the room shrinks from what the body needs at any heading to what it needs at
  /// its best. That centres a path in a gap, however the costmap is inflated.
  Terrain(const costmap::Costmap& costmap, const Prices& prices, float squeeze = 6);

  [[nodiscard]] const costmap::Costmap& costmap() const { return costmap_; }
  [[nodiscard]] const Prices& prices() const { return prices_; }
  [[nodiscard]] const grid::Frame& frame() const { return costmap_.frame(); }
  [[nodiscard]] Vec2 to_world(Vec2 point) const { return frame().origin + point * frame().resolution_m; }

  [[nodiscard]] float price(std::size_t index) const {
    const float price = prices_[costs_[index]];
    const float lacking_m = roomy_m_ - clearance_[index];
    if (lacking_m <= 0) return price;
    return clearance_[index] < narrowest_m_ ? kBlocked : price + squeeze_per_m2_ * lacking_m * lacking_m;
  }
  [[nodiscard]] float price(Vec2 point) const {
    const bool inside = point.x >= 0 && point.x < width_ && point.y >= 0 && point.y < height_;
    return inside ? price(frame().index(cell_of(point))) : kBlocked;
  }
  [[nodiscard]] bool passable(Vec2 point) const { return price(point) < kBlocked; }
  /// Whether the body has room at any heading. The point must be on the costmap.
  [[nodiscard]] bool is_roomy(Vec2 point) const { return clearance_[frame().index(cell_of(point))] >= roomy_m_; }
  /// Whether every cell of a square has one cost, and room for the body at any heading.
  [[nodiscard]] bool is_even(grid::Cell corner, int side) const;

  /// The price summed along a straight line.
  [[nodiscard]] float cost(Vec2 from, Vec2 to) const { return cost(spot(from), spot(to), distance(from, to)); }
  /// The same, for ends that are used again and again.
  struct Spot {
    Vec2 place;
    float price = kBlocked;
  };
  [[nodiscard]] Spot spot(Vec2 place) const { return {place, price(place)}; }
  [[nodiscard]] float cost(const Spot& from, const Spot& to, double length) const;

  [[nodiscard]] static grid::Cell cell_of(Vec2 point) { return {static_cast<int>(point.x), static_cast<int>(point.y)}; }
  [[nodiscard]] static Vec2 centre_of(grid::Cell cell) { return {cell.x + 0.5, cell.y + 0.5}; }

 private:
  const costmap::Costmap& costmap_;
  const Prices& prices_;
  const costmap::Cost* costs_;
  const float* clearance_;
  double width_;
  double height_;
  float narrowest_m_;
  float roomy_m_;
  float squeeze_per_m2_;
};

}  // namespace wend::planning
