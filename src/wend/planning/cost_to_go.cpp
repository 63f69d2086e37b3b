#include "wend/planning/cost_to_go.hpp"

#include <algorithm>
#include <bit>

namespace wend::planning {
namespace {

struct Step {
  grid::Cell by;
  float length;
  int crosses_a;  // The two earlier steps whose blocks this one brushes or crosses.
  int crosses_b;
};

constexpr float kDiagonal = 1.41421356F;
constexpr float kKnight = 2.23606798F;
// The most by which the steps below exceed a straight line. Allowing for it keeps A* from fanning out on open floor.
constexpr float kDetourOfSteps = 1.028F;
constexpr int kAdjacentSteps = 8;
// With the knight's moves a route is within 3% of the straight line; with eight steps alone, within 8%.
constexpr std::array<Step, 16> kSteps{{{{1, 0}, 1, 0, 0},
                                       {{0, 1}, 1, 1, 1},
                                       {{-1, 0}, 1, 2, 2},
                                       {{0, -1}, 1, 3, 3},
                                       {{1, 1}, kDiagonal, 0, 1},
                                       {{-1, 1}, kDiagonal, 1, 2},
                                       {{-1, -1}, kDiagonal, 2, 3},
                                       {{1, -1}, kDiagonal, 3, 0},
                                       {{2, 1}, kKnight, 0, 4},
                                       {{1, 2}, kKnight, 1, 4},
                                       {{-1, 2}, kKnight, 1, 5},
                                       {{-2, 1}, kKnight, 2, 5},
                                       {{-2, -1}, kKnight, 2, 6},
                                       {{-1, -2}, kKnight, 3, 6},
                                       {{1, -2}, kKnight, 3, 7},
                                       {{2, -1}, kKnight, 0, 7}}};

constexpr std::array<grid::Cell, 9> kAround{
    {{0, 0}, {1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}};

grid::Cell shifted(grid::Cell at, grid::Cell by) { return {at.x + by.x, at.y + by.y}; }

}  // namespace

int block_side_for(const costmap::Costmap& costmap) {
  // Inflation makes every obstacle two inscribed radii wide, so none can part the free cells of a block of about one.
  const double inscribed_m = costmap.footprint.inscribed_radius();
  const double side_m = std::max({0.151, std::min(1.1 * inscribed_m, 0.32), 0.75 * inscribed_m});
  return static_cast<int>(std::clamp(side_m / costmap.frame().resolution_m, 1.0, 32.0));
}

CostToGo::CostToGo(const Terrain& terrain, Vec2 goal, const Options& options)
    : terrain_(terrain), goal_(goal), options_(options) {
  const int side = options.block_side;
  stride_ = (terrain.frame().width + side - 1) / side + 2 * kBorder;
  blocks_.resize(static_cast<std::size_t>(stride_) * ((terrain.frame().height + side - 1) / side + 2 * kBorder));
  for (const grid::Cell by : kAround) {
    const grid::Cell at = shifted(block_at(goal), by);
    if (surveyed(at).ground != Ground::kSolid) reach(at, terrain.cost(goal, place_of(at)), -1);
  }
}

grid::Cell CostToGo::block_at(Vec2 point) const {
  const grid::Cell cell = Terrain::cell_of(point);
  return {cell.x / options_.block_side, cell.y / options_.block_side};
}

inline Vec2 CostToGo::place_of(grid::Cell at) const {
  const Block& block = blocks_[index(at)];
  return {at.x * options_.block_side + 0.5 * block.x, at.y * options_.block_side + 0.5 * block.y};
}

inline CostToGo::Block& CostToGo::surveyed(grid::Cell at) {
  Block& block = blocks_[index(at)];
  if (block.ground == Ground::kUnseen) survey(at, block);
  return block;
}

void CostToGo::survey(grid::Cell at, Block& block) const {
  const int side = options_.block_side;
  const grid::Frame& frame = terrain_.frame();
  const grid::Cell corner{at.x * side, at.y * side};
  block.ground = Ground::kSolid;
  if (!frame.contains(corner)) return;
  if (terrain_.is_even(corner, side)) {
    block.price = terrain_.price(frame.index(corner));
    block.x = block.y = static_cast<std::uint8_t>(side);
    if (block.price < kBlocked) block.ground = Ground::kEven;
    return;
  }
  const int width = std::min(side, frame.width - corner.x);
  const int height = std::min(side, frame.height - corner.y);
  std::uint64_t best = ~std::uint64_t{0};  // A score's bits above its cell, so that choosing takes no branch.
  float worst = 0;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const float price = terrain_.price(frame.index({corner.x + x, corner.y + y}));
      const int off_centre = std::abs(2 * x + 1 - side) + std::abs(2 * y + 1 - side);
      const float score = price + 1e-4F * static_cast<float>(off_centre);
      worst = std::max(worst, price);
      best =
          std::min(best, std::uint64_t{std::bit_cast<std::uint32_t>(score)} << 32 | static_cast<unsigned>(y << 8 | x));
    }
  }
  const grid::Cell stands{static_cast<int>(best & 0xffU), static_cast<int>(best >> 8 & 0xffU)};
  block.price = terrain_.price(frame.index(shifted(corner, stands)));
  block.x = static_cast<std::uint8_t>(2 * stands.x + 1);
  block.y = static_cast<std::uint8_t>(2 * stands.y + 1);
  if (block.price < kBlocked) block.ground = worst < kBlocked ? Ground::kClear : Ground::kRough;
}

void CostToGo::reach(grid::Cell at, float cost, int step) {
  Block& block = blocks_[index(at)];
  if (cost >= block.cost) return;
  const float left = options_.focus ? static_cast<float>(distance(place_of(at), *options_.focus)) : 0;
  if (cost + left > options_.cost_limit) return;
  const float priority = cost + kDetourOfSteps * left;
  block.cost = cost;
  block.step = static_cast<std::int8_t>(step);
  // The bits of a positive float sort as it does.
  open_.push(std::uint64_t{std::bit_cast<std::uint32_t>(priority)} << 32 | static_cast<std::uint32_t>(index(at)));
}

void CostToGo::expand(grid::Cell at) {
  const Block& here = blocks_[index(at)];
  const Vec2 place = place_of(at);
  std::array<const Block*, kAdjacentSteps> adjacent{};
  for (int i = 0; i < kAdjacentSteps; ++i) adjacent[i] = &surveyed(shifted(at, kSteps[i].by));
#pragma GCC unroll 16
  for (int i = 0; i < static_cast<int>(kSteps.size()); ++i) {
    const Step& step = kSteps[i];
    const grid::Cell to = shifted(at, step.by);
    if (blocks_[index(to)].settled) continue;
    const Block& a = *adjacent[step.crosses_a];
    const Block& b = *adjacent[step.crosses_b];
    const bool leap = i >= kAdjacentSteps;
    const Ground way = std::max({here.ground, a.ground, b.ground});
    if (leap && way > Ground::kClear) continue;
    const Block& there = surveyed(to);
    const Ground ground = std::max(way, there.ground);
    if (there.ground == Ground::kSolid || (leap && ground > Ground::kClear)) continue;
    const float price = leap ? (here.price + a.price + b.price + there.price) / 4 : (here.price + there.price) / 2;
    const float length = ground == Ground::kEven ? step.length * static_cast<float>(options_.block_side)
                                                 : static_cast<float>(distance(place, place_of(to)));
    if (here.cost + price * length >= there.cost) continue;
    const float checked = ground <= Ground::kClear ? 0 : terrain_.cost(place, place_of(to));
    reach(to, here.cost + std::max(price * length, checked), i);
  }
}

float CostToGo::settle(grid::Cell at) {
  const Block& wanted = surveyed(at);
  if (wanted.ground == Ground::kSolid) return kBlocked;
  while (!wanted.settled && !open_.empty() && expansions_ < options_.expansion_limit) {
    const auto next = static_cast<int>(open_.top() & 0xffffffffU);
    open_.pop();
    if (blocks_[next].settled) continue;
    blocks_[next].settled = true;
    ++expansions_;
    expand({next % stride_ - kBorder, next / stride_ - kBorder});
  }
  return wanted.cost;
}

Line CostToGo::route_from(Vec2 start) {
  for (const grid::Cell by : kAround) {
    grid::Cell at = shifted(block_at(start), by);
    const bool in_sight = surveyed(at).ground != Ground::kSolid && terrain_.cost(start, place_of(at)) < kBlocked;
    if (!in_sight || settle(at) == kBlocked) continue;
    Line route{start, place_of(at)};
    while (blocks_[index(at)].step >= 0) {
      const grid::Cell came_by = kSteps[blocks_[index(at)].step].by;
      at = {at.x - came_by.x, at.y - came_by.y};
      route.push_back(place_of(at));
    }
    route.push_back(goal_);
    return route;
  }
  return {};
}

float CostToGo::estimate(Vec2 point) {
  for (const grid::Cell by : kAround) {
    const grid::Cell at = shifted(block_at(point), by);
    if (settle(at) == kBlocked) continue;
    // Measuring to the next block along makes the estimate slope within this one.
    const Block& block = blocks_[index(at)];
    if (block.step < 0) return block.price * static_cast<float>(distance(point, goal_));
    const Vec2 next = place_of({at.x - kSteps[block.step].by.x, at.y - kSteps[block.step].by.y});
    return block.cost + block.price * static_cast<float>(distance(point, next) - distance(place_of(at), next));
  }
  return kBlocked;
}

}  // namespace wend::planning
