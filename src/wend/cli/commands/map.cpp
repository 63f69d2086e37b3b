#include <fmt/core.h>

#include <algorithm>

#include "wend/base/builtin.hpp"
#include "wend/cli/console.hpp"
#include "wend/grid/map_file.hpp"

namespace wend::cli {
namespace {

struct MapInfoArguments {
  std::string map;
  bool json = false;
};

struct CellCounts {
  std::ptrdiff_t free = 0;
  std::ptrdiff_t occupied = 0;
  std::ptrdiff_t unknown = 0;
  std::ptrdiff_t graded = 0;
};

CellCounts count_cells(const grid::OccupancyMap& map) {
  CellCounts counts{std::ranges::count(map.cells, grid::kFree), std::ranges::count(map.cells, grid::kOccupied),
                    std::ranges::count(map.cells, grid::kUnknown)};
  counts.graded = std::ssize(map.cells) - counts.free - counts.occupied - counts.unknown;
  return counts;
}

void print_map_json(const grid::Frame& frame, const CellCounts& counts) {
  fmt::print(R"({{"width": {}, "height": {}, "resolution": {}, "origin": [{}, {}], )", frame.width, frame.height,
             frame.resolution_m, frame.origin.x, frame.origin.y);
  fmt::print("\"free\": {}, \"occupied\": {}, \"unknown\": {}, \"graded\": {}}}\n", counts.free, counts.occupied,
             counts.unknown, counts.graded);
}

void print_map_table(const grid::Frame& frame, const CellCounts& counts) {
  const double cell_m = frame.resolution_m;
  fmt::print("size      {} x {} cells of {} m\n", frame.width, frame.height, cell_m);
  fmt::print("x         {:.2f} to {:.2f} m\n", frame.origin.x, frame.origin.x + frame.width * cell_m);
  fmt::print("y         {:.2f} to {:.2f} m\n", frame.origin.y, frame.origin.y + frame.height * cell_m);
  const auto row = [&](std::string_view name, std::ptrdiff_t cells) {
    fmt::print("{:<9} {} cells, {:.1f} m²\n", name, cells, static_cast<double>(cells) * cell_m * cell_m);
  };
  row("free", counts.free);
  row("occupied", counts.occupied);
  row("unknown", counts.unknown);
  if (counts.graded > 0) row("graded", counts.graded);
}

Exit map_info_command(const MapInfoArguments& arguments) {
  Diagnostics warnings;
  const auto map = locate({"map", "maps", ".yaml"}, arguments.map, {}, {arguments.map})
                       .and_then([&](const std::filesystem::path& file) { return grid::load_map(file, &warnings); });
  if (!map) return refused(map.error());
  print_warnings(warnings);
  (arguments.json ? print_map_json : print_map_table)(map->frame, count_cells(*map));
  return Exit::kDone;
}

}  // namespace

void add_map(Command& wend) {
  Command command = wend.subcommand("map", "Look at a map or its costmap, or make one from a Gazebo world")
                        .subcommand("info", "Print a map's size, and count its free, occupied and unknown cells");
  MapInfoArguments& arguments = command.runs(map_info_command);
  command.required("MAP", arguments.map, "A map's YAML file, or demo_warehouse")
      .flag("--json", arguments.json, "Print one JSON object")
      .examples({"wend map info demo_warehouse", "wend map info my_map.yaml --json"});
}

}  // namespace wend::cli
