#include "wend/costmap/inflater.hpp"

#include <algorithm>
#include <array>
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

/// A chunk's cells are no farther from a source than their own columns say, and no column within reach has a source
/// nearer than the nearest. So only columns whose squared offset is below this spread can do better.
int square_spread(const std::uint8_t* from_left_margin, int reach) {
  using Bytes = std::uint8_t __attribute__((vector_size(kChunk)));
  Bytes lowest = ~Bytes{};
  for (int x = 0; x < 2 * reach + kChunk; x += kChunk) {
    Bytes next;
    std::memcpy(&next, from_left_margin + x, sizeof next);
    lowest = next < lowest ? next : lowest;
  }
  std::array<std::uint8_t, kChunk> lanes{};
  std::memcpy(lanes.data(), &lowest, sizeof lowest);
  std::uint8_t nearest = 255;
  std::uint8_t farthest = 0;
#pragma GCC unroll 1  // Unrolled, it would not be vectorised.
  for (int lane = 0; lane < kChunk; ++lane) {
    nearest = std::min(nearest, lanes[lane]);
    farthest = std::max(farthest, from_left_margin[reach + lane]);
  }
  return farthest * farthest - nearest * nearest;
}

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
      effects_(reach_ * reach_ + 1) {
  const double inscribed_m = rules.inscribed_radius_m < 0 ? footprint.inscribed_radius() : rules.inscribed_radius_m;
  for (int square = 0; square <= reach_ * reach_; ++square) {
    const double distance_m = std::sqrt(square) * resolution_m;
    Effect& effect = effects_[square];
    effect.clearance_m = static_cast<float>(distance_m);
    for (const Inflation& curve : rules.curves) {
      effect.cost = std::max(effect.cost, inflated_cost(distance_m, inscribed_m, curve, resolution_m));
    }
  }
  effects_.front().cost = kFree;  // A source keeps its own cost.
  effects_.back().cost = kFree;   // This stands for all that is farther, too.
}

void Inflater::inflate(const grid::Grid<Cost>& bare, const grid::Box& box, Costmap& costmap) {
  if (box.empty()) return;
  stride_ = box.width() + 2 * reach_ + 2 * kChunk;
  row_squares_.resize(stride_);
  squares_.resize(stride_);
  for (int y = box.y0; y < box.y1; y += kBandRows) {
    inflate_band(bare, {box.x0, y, box.x1, std::min(y + kBandRows, box.y1)}, costmap);
  }
}

void Inflater::inflate_band(const grid::Grid<Cost>& bare, const grid::Box& band, Costmap& costmap) {
  const int width = band.width();
  const auto pass = [&](Cost highest_source, auto&& clearance_row) {
    measure_columns(bare, band, highest_source);
    for (int y = band.y0; y < band.y1; ++y) {
      measure_row(y - band.y0, width);
      write_row(&bare[{band.x0, y}], width, &costmap.costs[{band.x0, y}], clearance_row(y));
    }
  };
  pass(kLethal, [&](int y) { return &costmap.clearance[{band.x0, y}]; });
  if (!around_unknown_) return;
  unused_clearance_.resize(width);  // Clearance is to lethal cells alone.
  pass(kUnknown, [&](int /*y*/) { return unused_clearance_.data(); });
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
    const int spread = square_spread(columns + x, reach_);
    Lanes left = load_lanes(centre);
    Lanes right = load_lanes(centre + kLanes);
    Lanes side_squared{};
    Lanes odd = Lanes{} + 1;
    for (int side = 1; side * side < spread; ++side, odd += 2) {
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

void Inflater::write_row(const Cost* bare, int width, Cost* costs, float* clearance) const {
  const Effect* const effects = effects_.data();
  const std::uint16_t* const squares = squares_.data();
  const Cost least_over_unknown = least_over_unknown_;
#pragma GCC unroll 8
  for (int x = 0; x < width; ++x) {
    const Effect effect = effects[squares[x]];
    clearance[x] = effect.clearance_m;
    costs[x] = effect.cost;
  }
  for (int x = 0; x < width; ++x) {
    const Cost highest = std::max(bare[x], costs[x]);
    costs[x] = (bare[x] == kUnknown) & (costs[x] >= least_over_unknown) ? costs[x] : highest;
  }
}

}  // namespace wend::costmap
