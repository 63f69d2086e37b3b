#include <benchmark/benchmark.h>

#include <string>

#include "wend/grid/distance_field.hpp"
#include "wend/grid/ray_caster.hpp"
#include "wend/localization/amcl.hpp"
#include "wend/localization/particle_filter.hpp"

namespace wend::localization {
namespace {

constexpr int kAisleScans = 300;  // 15 m at 0.5 m/s.

/// A hall of 30 by 50 m in 3 cm cells, with 150 crates, and the scans of a drive along its clear middle.
struct Hall {
  Hall() {
    Random random(1);
    const auto fill = [&](int left, int bottom, int width, int height) {
      for (int y = bottom; y < bottom + height; ++y) std::fill_n(&(*map)[{left, y}], width, grid::kOccupied);
    };
    for (const int x : {0, 997}) fill(x, 0, 3, 1670);
    for (const int y : {0, 1667}) fill(0, y, 1000, 3);
    for (int crate = 0; crate < 150; ++crate) {
      fill(static_cast<int>(random.index(400)) + crate % 2 * 560, static_cast<int>(random.index(1600)), 30, 40);
    }
    const grid::RayCaster caster(*map);
    for (int i = 0; i < kAisleScans; ++i) {
      LaserScan& scan = scans.emplace_back(LaserScan{0, {}, radians(-135), radians(0.5), 0.05F, 20});
      for (int beam = 0; beam < 541; ++beam) {
        const Vec2 direction = unit_vector(pose(i).yaw + scan.first_angle + beam * scan.angle_step);
        scan.ranges.push_back(static_cast<float>(caster.cast(pose(i).position(), direction, 20) + random.normal(0.01)));
      }
    }
  }
  static Pose pose(int scan) { return {15, 10 + 0.05 * scan, kPi / 2}; }
  /// Up the aisle and back in reverse, for ever.
  static int scan_at(int tick) { return kAisleScans - 1 - std::abs(tick % (2 * kAisleScans - 2) - kAisleScans + 1); }

  std::shared_ptr<grid::OccupancyMap> map =
      std::make_shared<grid::OccupancyMap>(grid::Frame{1000, 1670, 0.03}, grid::kFree);
  std::vector<LaserScan> scans;
};

const Hall& hall() {
  static const Hall kHall;
  return kHall;
}

/// The textbook's likelihood field, and no more of the filter: a sine, a cosine and an exponential for each beam.
void baseline_textbook_weights(benchmark::State& state) {
  const grid::DistanceField field = grid::distance_field(*hall().map, 2);
  Random random(1);
  std::vector<Pose> poses(state.range(0));
  for (Pose& pose : poses) pose = Hall::pose(0) * Pose{random.normal(0.1), random.normal(0.1), random.normal(0.05)};
  const LaserScan& scan = hall().scans[0];
  for ([[maybe_unused]] auto _ : state) {
    for (const Pose& pose : poses) {
      double weight = 1;
      for (int beam = 4; beam < 541; beam += 9) {
        if (!scan.is_hit(scan.ranges[beam])) continue;
        const Vec2 ray = unit_vector(pose.yaw + scan.first_angle + beam * scan.angle_step) * scan.ranges[beam];
        const double miss_m = field.at(pose.position() + ray, 2);
        const double chance = 0.5 * std::exp(-miss_m * miss_m / 0.08) + 0.5 / scan.max_range_m;
        weight += chance * chance * chance;
      }
      benchmark::DoNotOptimize(weight);
    }
  }
}
BENCHMARK(baseline_textbook_weights)->Arg(500)->Arg(5000)->Unit(benchmark::kMicrosecond);

/// Motion, weights from 60 beams, clustering and resampling, by the count of particles.
void filter_update(benchmark::State& state) {
  AmclParams params{};
  params.filter.min_particles = params.filter.max_particles = static_cast<int>(state.range(0));
  const WallDistances distances(*hall().map);
  ParticleFilter filter(params, hall().map, distances, 1);
  filter.gather(Hall::pose(0), 0.1, 0.05);
  BeamPicker picker(0, 0);
  Beams beams;
  int tick = 0;
  for ([[maybe_unused]] auto _ : state) {
    const int from = Hall::scan_at(tick);
    const int to = Hall::scan_at(tick += 5);
    picker.by_angle(hall().scans[to], 60, beams);
    filter.update(between(Hall::pose(from), Hall::pose(to)), beams);
  }
  state.counters["error_m"] = distance(filter.mode().pose, Hall::pose(Hall::scan_at(tick)));
}
BENCHMARK(filter_update)->Arg(500)->Arg(5000)->Unit(benchmark::kMicrosecond);

/// All that one scan costs with the default parameters.
void scan_while_tracking(benchmark::State& state) {
  Amcl amcl({}, hall().map, 1);
  amcl.set_pose(Hall::pose(0), Hall::pose(0));
  int tick = 0;
  for ([[maybe_unused]] auto _ : state) {
    const int scan = Hall::scan_at(tick++);
    amcl.update(hall().scans[scan], Hall::pose(scan));
  }
  state.counters["error_m"] = norm(amcl.estimate().odom_in_map.position());
}
BENCHMARK(scan_while_tracking)->Unit(benchmark::kMicrosecond);

void find_from_anywhere(benchmark::State& state) {
  Amcl amcl({}, hall().map, 1);
  int scans = 0;
  for ([[maybe_unused]] auto _ : state) {
    amcl.forget_pose();
    for (scans = 0; amcl.estimate().confidence == Confidence::kLost && scans < 1000; ++scans) {
      amcl.update(hall().scans[0], Hall::pose(0));
    }
  }
  state.counters["scans"] = scans;
  state.counters["error_m"] = norm(amcl.estimate().odom_in_map.position());
}
BENCHMARK(find_from_anywhere)->Unit(benchmark::kMillisecond);

void start_up(benchmark::State& state) {
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(Amcl({}, hall().map, 1).estimate());
}
BENCHMARK(start_up)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace wend::localization
