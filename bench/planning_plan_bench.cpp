// Plans across a warehouse, and across one of ten times the area. The baseline is Dijkstra's method over every cell,
// with eight neighbours and a binary heap, which gives a path of cells and keeps nothing for the next plan.
#include <benchmark/benchmark.h>

#include <cstdlib>
#include <map>
#include <queue>

#include "wend/base/builtin.hpp"
#include "wend/base/random.hpp"
#include "wend/grid/map_file.hpp"
#include "wend/planning/ends.hpp"
#include "wend/planning/planner.hpp"

namespace wend::planning {
namespace {

constexpr int kQueries = 10;

struct Site {
  costmap::Costmap costmap;
  std::vector<std::pair<Pose, Goal>> queries;
};

/// The same cells, with every length in the building stretched.
grid::OccupancyMap stretched(const grid::OccupancyMap& map, double scale) {
  const grid::Frame& from = map.frame;
  grid::OccupancyMap result({static_cast<int>(from.width * scale), static_cast<int>(from.height * scale),
                             from.resolution_m, from.origin * scale},
                            grid::kFree);
  for (int y = 0; y < result.frame.height; ++y) {
    for (int x = 0; x < result.frame.width; ++x) {
      result[{x, y}] = map[{static_cast<int>(x / scale), static_cast<int>(y / scale)}];
    }
  }
  return result;
}

/// The reference warehouse if it is at hand, and otherwise the demo's.
Site make_site(double times_the_area) {
  const char* const reference = std::getenv("WEND_REFERENCE_DATA");
  const auto file = reference != nullptr ? std::filesystem::path(reference) / "data/maps/warehouse.yaml"
                                         : builtin_path("maps/demo_warehouse.yaml");
  const auto map = grid::load_map(file).value();
  const costmap::Costmap plain = costmap::inflate(map, Footprint::circle(0.285), {0.7, 3});
  const double scale = std::sqrt(times_the_area);
  Site site{costmap::inflate(stretched(map, scale), plain.footprint, plain.inflation)};

  const Prices prices = make_prices([](double /*cost*/) { return 1.0; }, false);
  const Terrain terrain(plain, prices);
  Random random(1);
  const auto any_place = [&] {
    while (true) {
      const Vec2 at{random.uniform(0, map.frame.width), random.uniform(0, map.frame.height)};
      if (plain.cost_at(terrain.to_world(at)) == costmap::kFree) return at;
    }
  };
  const auto any_pose_at = [&](Vec2 place) {
    const Vec2 at = terrain.to_world(place) * scale;
    return Pose{at.x, at.y, random.uniform(-kPi, kPi)};
  };
  while (site.queries.size() < kQueries) {
    const Vec2 from = any_place();
    const Vec2 to = any_place();
    if (nearest_reachable(terrain, from, to) == to) site.queries.push_back({any_pose_at(from), {any_pose_at(to)}});
  }
  return site;
}

Site& site_for(const benchmark::State& state) {
  static std::map<std::int64_t, Site> sites;
  const std::int64_t area = state.range(0);
  if (!sites.contains(area)) sites.emplace(area, make_site(static_cast<double>(area)));
  return sites.at(area);
}

std::unique_ptr<Planner> planner_of(const char* plugin, const char* key, const char* value) {
  params::Settings settings;
  if (!settings.set(std::string("server.planner.") + key, value)) std::abort();
  return std::move(standard_planners().create(params::Section(settings)["server"]["planner"], {}, plugin).value());
}

void first_plan(benchmark::State& state, const char* plugin, const char* key, const char* value) {
  const Site& site = site_for(state);
  while (state.KeepRunningBatch(kQueries)) {
    const auto planner = planner_of(plugin, key, value);
    for (const auto& [start, goal] : site.queries) {
      if (!planner->plan(site.costmap, start, goal)) state.SkipWithError("no path");
    }
  }
}

/// Every half metre along each path, with the costmap marked as changed each time.
void replan(benchmark::State& state, const char* plugin, const char* key, const char* value) {
  Site& site = site_for(state);
  const auto planner = planner_of(plugin, key, value);
  std::vector<std::pair<Pose, Goal>> steps;
  for (const auto& [start, goal] : site.queries) {
    const Path path = planner->plan(site.costmap, start, goal).value();
    const auto stride = static_cast<std::size_t>(0.5 / site.costmap.frame().resolution_m);
    for (std::size_t i = stride; i + stride < path.size(); i += stride) steps.emplace_back(path[i], goal);
  }
  while (state.KeepRunningBatch(static_cast<std::int64_t>(steps.size()))) {
    for (const auto& [start, goal] : steps) {
      ++site.costmap.revision;
      if (!planner->plan(site.costmap, start, goal)) state.SkipWithError("no path");
    }
    state.PauseTiming();
    for (const auto& [start, goal] : site.queries) benchmark::DoNotOptimize(planner->plan(site.costmap, start, goal));
    state.ResumeTiming();
  }
}

float dijkstra(const costmap::Costmap& costmap, grid::Cell from, grid::Cell to) {
  const grid::Frame& frame = costmap.frame();
  grid::Grid<float> costs(frame, kBlocked);
  using Entry = std::tuple<float, int, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  open.emplace(costs[from] = 0, from.x, from.y);
  while (!open.empty()) {
    const auto [cost, x, y] = open.top();
    open.pop();
    if (grid::Cell{x, y} == to) return cost;
    if (cost > costs[{x, y}]) continue;
    for (int i = 0; i < 9; ++i) {
      const grid::Cell next{x + i % 3 - 1, y + i / 3 - 1};
      if (!frame.contains(next) || costmap.costs[next] >= costmap::kInscribed) continue;
      const float there = cost + (i % 2 == 0 ? 1.414F : 1) * (1 + 0.016F * static_cast<float>(costmap.costs[next]));
      if (there < costs[next]) open.emplace(costs[next] = there, next.x, next.y);
    }
  }
  return kBlocked;
}

void plan_baseline(benchmark::State& state) {
  const Site& site = site_for(state);
  const auto cell = [&](const Pose& pose) { return site.costmap.frame().cell_at(pose.position()).value(); };
  while (state.KeepRunningBatch(kQueries)) {
    for (const auto& [start, goal] : site.queries) {
      benchmark::DoNotOptimize(dijkstra(site.costmap, cell(start), cell(goal.pose)));
    }
  }
}

void on_both_sites(benchmark::internal::Benchmark* bench) { bench->Arg(1)->Arg(10)->Unit(benchmark::kMillisecond); }

constexpr const char* kNavfn = "nav2_navfn_planner::NavfnPlanner";
constexpr const char* kHybrid = "nav2_smac_planner::SmacPlannerHybrid";

BENCHMARK(plan_baseline)->Arg(1)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(first_plan, dijkstra, kNavfn, "use_astar", "false")->Apply(on_both_sites);
BENCHMARK_CAPTURE(first_plan, astar, kNavfn, "use_astar", "true")->Apply(on_both_sites);
BENCHMARK_CAPTURE(first_plan, smac2d, "nav2_smac_planner::SmacPlanner2D", "tolerance", "0")->Apply(on_both_sites);
BENCHMARK_CAPTURE(first_plan, theta, "nav2_theta_star_planner::ThetaStarPlanner", "w_euc_cost", "1")
    ->Apply(on_both_sites);
BENCHMARK_CAPTURE(first_plan, hybrid, kHybrid, "motion_model_for_search", "REEDS_SHEPP")->Apply(on_both_sites);
BENCHMARK_CAPTURE(first_plan, lattice, "nav2_smac_planner::SmacPlannerLattice", "tolerance", "0")->Apply(on_both_sites);
BENCHMARK_CAPTURE(replan, astar, kNavfn, "use_astar", "true")->Apply(on_both_sites);
BENCHMARK_CAPTURE(replan, hybrid, kHybrid, "motion_model_for_search", "REEDS_SHEPP")->Apply(on_both_sites);

}  // namespace
}  // namespace wend::planning
