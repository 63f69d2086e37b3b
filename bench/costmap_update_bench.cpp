// A drive through a warehouse, with the built-in settings. The baseline walks every beam cell by cell and then
// inflates the whole window round the robot, which is the usual way.
#include <benchmark/benchmark.h>
#include <malloc.h>

#include <algorithm>
#include <cstdlib>

#include "wend/base/builtin.hpp"
#include "wend/base/random.hpp"
#include "wend/costmap/layered_costmap.hpp"
#include "wend/grid/distance_field.hpp"
#include "wend/grid/map_file.hpp"
#include "wend/grid/ray_caster.hpp"

namespace wend::costmap {
namespace {

constexpr int kScans = 200;

struct Drive {
  std::shared_ptr<const grid::OccupancyMap> map;
  std::vector<Pose> poses;
  std::vector<LaserScan> scans;
};

/// 10 m along an aisle at 0.5 m/s, of the reference warehouse if it is at hand, and otherwise of the demo's.
Drive record_drive() {
  const char* const reference = std::getenv("WEND_REFERENCE_DATA");
  const auto file = reference != nullptr ? std::filesystem::path(reference) / "data/maps/warehouse.yaml"
                                         : builtin_path("maps/demo_warehouse.yaml");
  const Pose start = reference != nullptr ? Pose{-5.5, -18, kPi / 2} : Pose{10.4, 10, kPi / 2};
  Drive drive{std::make_shared<const grid::OccupancyMap>(grid::load_map(file).value())};
  const grid::RayCaster world(*drive.map);
  Random random(1);
  for (int step = 0; step < kScans; ++step) {
    const Pose pose = advance(start, {0.5, 0, 0}, 0.1 * step);
    LaserScan scan{0, {}, radians(-135), radians(0.5), 0.05F, 20, std::vector<float>(541)};
    auto range = scan.ranges.begin();
    for_each_beam(scan, pose, [&](float /*range_m*/, Vec2 direction) {
      *range++ = static_cast<float>(world.cast(pose.position(), direction, 20) + 0.01 * random.normal());
    });
    drive.poses.push_back(pose);
    drive.scans.push_back(std::move(scan));
  }
  return drive;
}

const Drive& drive() {
  static const Drive recorded = record_drive();
  return recorded;
}

params::Section built_in(const char* name) {
  params::Settings settings;
  const bool loaded = settings.merge_file(builtin_path("defaults/common.yaml")) &&
                      settings.set(std::string(name) + ".robot_radius", "0.275");
  if (!loaded) std::abort();
  return params::Section(settings)[name];
}

/// The map repeated upwards.
std::shared_ptr<const grid::OccupancyMap> repeated(const grid::OccupancyMap& map, long times) {
  grid::OccupancyMap large = map;
  large.frame.height *= static_cast<int>(times);
  for (long i = 1; i < times; ++i) large.cells.insert(large.cells.end(), map.cells.begin(), map.cells.end());
  return std::make_shared<const grid::OccupancyMap>(std::move(large));
}

/// One iteration is one scan. The argument is the map's area, in warehouses.
void each_scan(benchmark::State& state, const char* name) {
  LayeredCostmap layers(built_in(name), repeated(*drive().map, state.range(0)));
  int step = 0;
  while (state.KeepRunning()) {
    const int at = step++ % kScans;
    layers.observe(drive().scans[at], drive().poses[at]);
    layers.update(0.1 * step, drive().poses[at], {});
    if (at == kScans - 1) layers.clear_square(drive().poses[kScans / 2].position(), 20);
  }
}

void each_scan_baseline(benchmark::State& state) {
  grid::OccupancyMap window({100, 100, 0.05, {-2.5, -2.5}}, grid::kFree);
  std::vector<Cost> costs(window.cells.size());
  std::vector<Vec2> hits;
  int step = 0;
  while (state.KeepRunning()) {
    const LaserScan& scan = drive().scans[step++ % kScans];
    for_each_beam(scan, {}, [&](float range_m, Vec2 direction) {
      for (int i = 0; i * 0.05 < range_m; ++i) {
        const auto cell = window.frame.cell_at(direction * (i * 0.05));
        if (!cell) break;
        window[*cell] = grid::kFree;
      }
    });
    hit_points(scan, {}, hits);
    for (const Vec2 hit : hits) {
      if (const auto cell = window.frame.cell_at(hit)) window[*cell] = grid::kOccupied;
    }
    std::ranges::transform(grid::distance_field(window, 0.7).cells, costs.begin(), [](float clear_m) {
      return clear_m >= 0.7F ? kFree : static_cast<Cost>(kHighestPassable * std::exp(-3 * clear_m));
    });
    benchmark::DoNotOptimize(costs.data());
  }
}

void first_costmap(benchmark::State& state) {
  // Fresh pages for both sizes, as at a program's start. Otherwise only the small map would get recycled ones.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  malloc_trim(0);
  const auto map = repeated(*drive().map, state.range(0));
  while (state.KeepRunning()) benchmark::DoNotOptimize(LayeredCostmap(built_in("global_costmap"), map));
}

/// One iteration is one scan of 541 beams.
void cast_rays(benchmark::State& state) {
  const grid::RayCaster world(*drive().map);
  LaserScan scan = drive().scans[0];
  int step = 0;
  while (state.KeepRunning()) world.measure(drive().poses[step++ % kScans], scan);
}

/// Steps along each ray a cell at a time.
void cast_rays_baseline(benchmark::State& state) {
  const grid::OccupancyMap& map = *drive().map;
  int step = 0;
  while (state.KeepRunning()) {
    const Pose& pose = drive().poses[step++ % kScans];
    for_each_beam(drive().scans[0], pose, [&](float /*range_m*/, Vec2 direction) {
      double range_m = 0;
      while (range_m < 20 && map.at(pose.position() + direction * range_m, grid::kOccupied) != grid::kOccupied) {
        range_m += map.frame.resolution_m;
      }
      benchmark::DoNotOptimize(range_m);
    });
  }
}

BENCHMARK_CAPTURE(each_scan, local, "local_costmap")->Arg(1)->Unit(benchmark::kMicrosecond);
BENCHMARK(each_scan_baseline)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(each_scan, global, "global_costmap")->Arg(1)->Arg(10)->Unit(benchmark::kMicrosecond);
BENCHMARK(first_costmap)->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond);
BENCHMARK(cast_rays)->Unit(benchmark::kMicrosecond);
BENCHMARK(cast_rays_baseline)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace wend::costmap
