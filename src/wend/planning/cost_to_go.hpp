#pragma once

#include <cstdint>
#include <optional>
#include <queue>
#include <vector>

#include "wend/planning/terrain.hpp"

namespace wend::planning {

/// Points in cells, joined by straight lines.
using Line = std::vector<Vec2>;

/// The cost of reaching one goal from anywhere, searched outward from it only as far as the questions need.
///
/// The search runs over square blocks of cells. Each block stands at its cheapest cell, which in a gap is the middle,
/// and steps near an obstacle are checked cell by cell: a route found here is passable. Only blocks of one cell are
/// sure to find every route.
class CostToGo {
 public:
  struct Options {
    int block_side = 1;
    std::optional<Vec2> focus;  // Where most questions will come from: A* toward it, or else Dijkstra.
    float cost_limit = kBlocked;
    std::int64_t expansion_limit = std::numeric_limits<std::int64_t>::max();
  };

  CostToGo(const Terrain& terrain, Vec2 goal, const Options& options);

  /// From `start` to the goal. Empty if none was found.
  [[nodiscard]] Line route_from(Vec2 start);
  /// Good to about a block's size; kBlocked if no route was found from the blocks round `point`.
  [[nodiscard]] float estimate(Vec2 point);

  [[nodiscard]] std::int64_t expansions() const { return expansions_; }

 private:
  enum class Ground : std::uint8_t { kUnseen, kEven, kClear, kRough, kSolid };
  struct Block {
    float cost = kBlocked;
    float price = 0;
    std::uint8_t x = 0;  // Where it stands, in half cells from its corner.
    std::uint8_t y = 0;
    Ground ground = Ground::kUnseen;
    std::int8_t step = -1;  // By which it was reached.
    bool settled = false;
  };

  [[nodiscard]] grid::Cell block_at(Vec2 point) const;
  [[nodiscard]] int index(grid::Cell at) const { return (at.y + kBorder) * stride_ + at.x + kBorder; }
  [[nodiscard]] Vec2 place_of(grid::Cell at) const;
  Block& surveyed(grid::Cell at);
  void survey(grid::Cell at, Block& block) const;
  void reach(grid::Cell at, float cost, int step);
  void expand(grid::Cell at);
  /// The block's final cost.
  float settle(grid::Cell at);

  static constexpr int kBorder = 2;  // Solid blocks all round, which spare the bounds checks.

  const Terrain& terrain_;
  Vec2 goal_;
  Options options_;
  int stride_;
  std::vector<Block> blocks_;
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> open_;
  std::int64_t expansions_ = 0;
};

/// The side of the largest blocks that still follow the gaps through which this costmap's robot fits.
[[nodiscard]] int block_side_for(const costmap::Costmap& costmap);

}  // namespace wend::planning
