#include "wend/navigator/defaults.hpp"

#include "wend/base/builtin.hpp"
#include "wend/base/try.hpp"
#include "wend/geometry/robot_file.hpp"
#include "wend/navigator/overlays.hpp"

namespace wend::navigator {

Result<params::Settings> default_settings(const Robot& robot, const std::filesystem::path& controller) {
  params::Settings settings;
  for (const std::string& name : {std::string("common"), {"amcl"}, {"controllers"}, to_string(robot.drive)}) {
    const auto file = builtin_path("defaults/" + name + ".yaml");
    if (builtin_bytes(file)) WEND_CHECK(merge_overlay(settings, file, robot.drive));
  }
  WEND_CHECK(
      merge_overlay(settings, controller.empty() ? builtin_path("controllers/rpp.yaml") : controller, robot.drive));
  return settings;
}

}  // namespace wend::navigator
