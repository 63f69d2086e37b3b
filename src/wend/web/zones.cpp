#include "wend/costmap/zones.hpp"

#include "wend/base/fields.hpp"
#include "wend/base/try.hpp"
#include "wend/grid/box.hpp"
#include "wend/grid/map_file.hpp"
#include "wend/navigator/core.hpp"
#include "wend/web/session.hpp"

namespace wend::web {
namespace {

using Mask = std::shared_ptr<const grid::OccupancyMap>;
enum class Brush { kKeepOut, kSpeed, kErase };

Result<std::vector<Vec2>> read_outline(const Yaml* list) {
  constexpr std::size_t kMostCorners = 256;
  if (list == nullptr || list->children.size() < 3 || list->children.size() > kMostCorners) {
    return refuse({}, "a zone needs 'polygon', a list of 3 to 256 points [x, y]");
  }
  std::vector<Vec2> corners;
  for (const Yaml& point : list->children) {
    WEND_TRY(const Goal corner, lab::read_goal(point, "a corner"));
    corners.push_back(corner.pose.position());
  }
  return corners;
}

/// The mask follows the costmap's frame, which grows while the robot maps.
Mask painted(const Mask& old, const grid::Frame& frame, std::span<const Vec2> outline, std::int8_t value) {
  grid::OccupancyMap mask = old && old->frame == frame ? *old : grid::OccupancyMap(frame, grid::kFree);
  if (old && old->frame != frame) {
    grid::for_each_cell(grid::Box::whole(frame),
                        [&](grid::Cell cell) { mask[cell] = old->at(frame.centre_of(cell), grid::kFree); });
  }
  costmap::paint_zone(mask, outline, value);
  return std::make_shared<const grid::OccupancyMap>(std::move(mask));
}

}  // namespace

Result<void> paint_zone(Session& session, const Yaml& body) {
  Fields fields(body, "a zone");
  const auto brush = static_cast<Brush>(fields.choice("kind", {"keepout", "speed", "erase"}).value_or(0));
  const double percent = fields.maybe_number("percent", {1, 100}).value_or(50);
  std::vector<Vec2> outline;
  fields.take(read_outline(fields.find("polygon")), outline);
  WEND_CHECK(fields.finish());

  navigator::Stack& stack = session.pilot.navigator().core().stack();
  const grid::Frame frame = stack.global_costmap.costmap().frame();
  Mask keepout = stack.global_costmap.keepout_mask();
  costmap::SpeedZones zones = stack.global_costmap.speed_zones();
  const double full_mps = stack.robot.max_speed_mps;
  if (brush == Brush::kKeepOut) keepout = painted(keepout, frame, outline, grid::kOccupied);
  if (brush == Brush::kSpeed) {
    zones.mask = painted(zones.mask, frame, outline, zones.value_for(full_mps * percent / 100, full_mps));
  }
  if (brush == Brush::kErase && keepout) keepout = painted(keepout, frame, outline, grid::kFree);
  if (brush == Brush::kErase && zones.mask) zones.mask = painted(zones.mask, frame, outline, grid::kFree);
  for (costmap::LayeredCostmap* costmap : {&stack.global_costmap, &stack.local_costmap}) {
    if (keepout) costmap->set_keepout_mask(keepout);
    if (zones.mask) costmap->set_speed_zones(zones);
  }
  return {};
}

Result<void> save_zones(Session& session, const Yaml& body) {
  WEND_TRY(const SaveRequest request, read_save_request(body));
  const costmap::LayeredCostmap& costmap = session.pilot.navigator().core().stack().global_costmap;
  const std::map<std::string, Mask> masks{{"_keepout", costmap.keepout_mask()}, {"_speed", costmap.speed_zones().mask}};
  std::map<std::filesystem::path, Mask> files;
  for (const auto& [ending, mask] : masks) {
    if (!mask) continue;
    WEND_TRY(const auto file, session.folder.to_write(request.name + ending, {".pgm"}, request.overwrite));
    files[file] = mask;
  }
  if (files.empty()) return refuse({}, "no zone has been painted");
  session.pilot.before_slow_work();
  for (const auto& [file, mask] : files) WEND_CHECK(grid::save_map(*mask, file));
  return {};
}

}  // namespace wend::web
