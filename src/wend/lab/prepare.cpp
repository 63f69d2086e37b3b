#include "wend/lab/prepare.hpp"

#include "wend/base/try.hpp"
#include "wend/geometry/robot_file.hpp"
#include "wend/grid/map_file.hpp"
#include "wend/lab/implied_robot.hpp"
#include "wend/navigator/defaults.hpp"

namespace wend::lab {
namespace {

using SharedMap = std::shared_ptr<const grid::OccupancyMap>;

Result<SharedMap> load_shared_map(const std::filesystem::path& file, Diagnostics* warnings) {
  if (file.empty()) return SharedMap{};
  WEND_TRY(grid::OccupancyMap map, grid::load_map(file, warnings));
  return std::make_shared<const grid::OccupancyMap>(std::move(map));
}

Result<Robot> scenario_robot(const Scenario& scenario) {
  if (!scenario.robot.empty()) return load_robot(scenario.robot);
  params::Settings own;
  for (const auto& file : scenario.params) WEND_CHECK(own.merge_file(file));
  return implied_robot(own);
}

Result<params::Settings> merged_settings(const Scenario& scenario, const Robot& robot) {
  WEND_TRY(params::Settings settings, navigator::default_settings(robot, scenario.controller));
  if (!scenario.preset.empty()) WEND_CHECK(navigator::merge_overlay(settings, scenario.preset, robot.drive));
  for (const auto& file : scenario.params) WEND_CHECK(navigator::merge_overlay(settings, file, robot.drive));
  for (const Yaml& value : scenario.set) settings.set(value);
  return settings;
}

navigator::Localization navigator_localization(Localization chosen) {
  if (chosen == Localization::kAmcl) return navigator::Localization::kAmcl;
  return chosen == Localization::kSlam ? navigator::Localization::kSlam : navigator::Localization::kOdometry;
}

}  // namespace

Result<navigator::Setup> prepare_navigator(const Scenario& scenario, Diagnostics* warnings) {
  navigator::Setup setup{
      .localization = navigator_localization(scenario.localization), .tree = scenario.tree, .seed = scenario.seed};
  WEND_TRY(setup.robot, scenario_robot(scenario));
  WEND_TRY(setup.settings, merged_settings(scenario, setup.robot));
  // A robot that is mapping is told no map; the scenario's is then only the world.
  if (scenario.localization != Localization::kSlam) {
    WEND_TRY(setup.map, load_shared_map(scenario.map, warnings));
  }
  return setup;
}

Result<sim::Simulator> prepare_simulator(const Scenario& scenario, const navigator::Setup& setup) {
  const bool as_mapped = setup.map && scenario.world == scenario.map;
  WEND_TRY(SharedMap world, as_mapped ? setup.map : load_shared_map(scenario.world, nullptr));
  sim::Noise noise = scenario.noise;
  if (scenario.localization == Localization::kTruth) noise.distance_scale = noise.turn_scale = noise.walk = 0;
  return sim::Simulator(setup.robot, sim::World(std::move(world), scenario.obstacles), scenario.start, noise,
                        scenario.events, scenario.seed);
}

}  // namespace wend::lab
