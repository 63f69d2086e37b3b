#include "wend/costmap/inflater.hpp"

#include <algorithm>
#include <cstring>

namespace wend::costmap {
namespace {

constexpr int kBandRows = 64;  // Keeps the working rows in the cache.
constexpr int kChunk = 16;
/// Every x86-64 has a vector minimum for signed 16-bit lanes but not for unsigned ones, so squares are stored shifted.
constexpr int kBias = 32768;

using Lanes = std::int16_t __attribute__((vector_size(16)));
constexpr int kLanes = 8;

Lanes load_lanes(const std::int16_t* from) {
  Lanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

Lanes least(Lanes a, Lanes b) { return a < b ? a : b; }

Cost inflated_cost(double distance_m, double inscribed_m, const Inflation& curve, double resolution_m) {
  if (distance_m <= inscribed_m) return kInscribed;
  // The radius counts in whole cells, as in Nav2.
  if (distance_m > std::ceil(curve.radius_m / resolution_m) * resolution_m + 1e-9) return kFree;
  return static_cast<Cost>(kHighestPassable * std::exp(-curve.scaling_per_m * (distance_m - inscribed_m)));
}

int reach_in_cells(const InflationRules& rules, const Footprint& footprint, double resolution_m) {
  double cells = std::ceil(std::max(footprint.circumscribed_radius(), rules.inscribed_radius_m) / resolution_m) + 2;
  for (const Inflation& curve : rules.curves) cells = std::max(cells, std::ceil(curve.radius_m / resolution_m) + 1);
  return static_cast<int>(std::min<double>(cells, kMaxInflationCells));
}

}  // namespace

Inflater::Inflater(const InflationRules& rules, const Footprint& footprint, double resolution_m)
    : resolution_m_(resolution_m),
      reach_(reach_in_cells(rules, footprint, resolution_m)),
      least_over_unknown_(rules.over_unknown ? 1 : kInscribed),
      around_unknown_(rules.around_unknown),
      cost_table_(reach_ * reach_ + 1, kFree),
      clearance_table_(cost_table_.size()) {
  const double inscribed_m = rules.inscribed_radius_m < 0 ? footprint.inscribed_radius() : rules.inscribed_radius_m;
  for (int square = 0; square <= reach_ * reach_; ++square) {
    const double distance_m = std::sqrt(square) * resolution_m;
    clearance_table_[square] = static_cast<float>(distance_m);
    for (const Inflation& curve : rules.curves) {
      cost_table_[square] = std::max(cost_table_[square], inflated_cost(distance_m, inscribed_m, curve, resolution_m));
    }
  }
  cost_table_.front() = kFree;  // A source keeps its own cost.
  cost_table_.back() = kFree;   // This stands for all that is farther, too.
}

void Inflater::inflate(const grid::Grid<Cost>& bare, const grid::Box& box, Costmap& costmap) {
  if (box.empty()) return;
  stride_ = box.width() + 2 * reach_ + kChunk;
  row_squares_.resize(stride_);
  squares_.resize(stride_);
  for (int y = box.y0; y < box.y1; y += kBandRows) {
    inflate_band(bare, {box.x0, y, box.x1, std::min(y + kBandRows, box.y1)}, costmap);
  }
}

void Inflater::inflate_band(const grid::Grid<Cost>& bare, const grid::Box& band, Costmap& costmap) {
  const int width = band.width();
  measure_columns(bare, band, kLethal);
  for (int y = band.y0; y < band.y1; ++y) {
    measure_row(y - band.y0, width);
    float* const clearance = &costmap.clearance[{band.x0, y}];
    for (int x = 0; x < width; ++x) clearance[x] = clearance_table_[squares_[x]];
    write_costs(&bare[{band.x0, y}], width, &costmap.costs[{band.x0, y}]);
  }
  if (!around_unknown_) return;
  measure_columns(bare, band, kUnknown);
  for (int y = band.y0; y < band.y1; ++y) {
    measure_row(y - band.y0, width);
    write_costs(&bare[{band.x0, y}], width, &costmap.costs[{band.x0, y}]);
  }
}

void Inflater::measure_columns(const grid::Grid<Cost>& bare, const grid::Box& band, Cost highest_source) {
  const auto far = static_cast<std::uint8_t>(reach_);
  const grid::Box sources = band.grown(reach_) & grid::Box::whole(bare.frame);
  const int width = sources.width();
  const int margin = sources.x0 - (band.x0 - reach_);
  columns_.assign(static_cast<std::size_t>(stride_) * band.height(), far);

  const auto sweep = [&](int first, int end, int step) {
    sweep_.assign(width, far);
    std::uint8_t* const run = sweep_.data();
    for (int y = first; y != end; y += step) {
      const Cost* const costs = &bare[{sources.x0, y}];
      for (int x = 0; x < width; ++x) {
        const std::uint8_t next = std::min<std::uint8_t>(run[x] + 1, far);
        run[x] = (costs[x] == kLethal) | (costs[x] == highest_source) ? 0 : next;
      }
      if (y < band.y0 || y >= band.y1) continue;
      std::uint8_t* const out = &columns_[static_cast<std::size_t>(y - band.y0) * stride_ + margin];
      for (int x = 0; x < width; ++x) out[x] = std::min(out[x], run[x]);
    }
  };
  sweep(sources.y0, band.y1, 1);
  sweep(sources.y1 - 1, band.y0 - 1, -1);
}

void Inflater::measure_row(int row, int width) {
  const std::uint8_t* const columns = &columns_[static_cast<std::size_t>(row) * stride_];
  std::int16_t* const squares = row_squares_.data();
  for (int x = 0, end = stride_; x < end; ++x) squares[x] = static_cast<std::int16_t>(columns[x] * columns[x] - kBias);

  for (int x = 0; x < width; x += kChunk) {
    const std::int16_t* const centre = squares + reach_ + x;
    // A column farther to the side than a cell's own column's source cannot be nearer.
    std::uint8_t useful = 0;
    for (int lane = 0; lane < kChunk; ++lane) useful = std::max(useful, columns[reach_ + x + lane]);
    Lanes left = load_lanes(centre);
    Lanes right = load_lanes(centre + kLanes);
    Lanes side_squared{};
    Lanes odd = Lanes{} + 1;
    for (int side = 1; side < useful; ++side, odd += 2) {
      side_squared += odd;
      left = least(left, least(load_lanes(centre - side), load_lanes(centre + side)) + side_squared);
      right =
          least(right, least(load_lanes(centre + kLanes - side), load_lanes(centre + kLanes + side)) + side_squared);
    }
    left ^= std::int16_t{-kBias};
    right ^= std::int16_t{-kBias};
    std::memcpy(&squares_[x], &left, sizeof left);
    std::memcpy(&squares_[x + kLanes], &right, sizeof right);
  }
}

void Inflater::write_costs(const Cost* bare, int width, Cost* costs) const {
  const Cost* const table = cost_table_.data();
  const std::uint16_t* const squares = squares_.data();
  const Cost least_over_unknown = least_over_unknown_;
  for (int x = 0; x < width; ++x) costs[x] = table[squares[x]];
  for (int x = 0; x < width; ++x) {
    const Cost highest = std::max(bare[x], costs[x]);
    costs[x] = (bare[x] == kUnknown) & (costs[x] >= least_over_unknown) ? costs[x] : highest;
  }
}

}  // namespace wend::costmap
