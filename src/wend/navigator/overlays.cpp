#include "wend/navigator/overlays.hpp"

#include <fmt/core.h>

#include "wend/base/builtin.hpp"
#include "wend/base/text.hpp"
#include "wend/base/try.hpp"
#include "wend/base/yaml.hpp"
#include "wend/geometry/robot_file.hpp"

namespace wend::navigator {

Result<void> merge_overlay(params::Settings& settings, const std::filesystem::path& file, Drive drive) {
  WEND_CHECK(settings.merge_file(file));
  const auto companion = std::filesystem::path(file).replace_extension(to_string(drive) + ".yaml");
  return builtin_bytes(companion) ? settings.merge_file(companion) : Result<void>{};
}

params::Settings with_footprint(params::Settings settings, const Footprint& body) {
  std::vector<std::string> corners;
  for (const Vec2 corner : body.corners()) corners.push_back(fmt::format("[{}, {}]", corner.x, corner.y));
  const std::string name = body.is_circle() ? "robot_radius" : "footprint";
  const std::string value = body.is_circle() ? fmt::format("{}", body.radius()) : "[" + join(corners, ", ") + "]";
  for (const std::string costmap : {"global_costmap.", "local_costmap."}) {
    const params::Setting* outline = settings.find(costmap + "footprint");
    const bool has_outline = outline != nullptr && outline->text.find_first_not_of("[] ") != std::string::npos;
    if (has_outline || settings.find(costmap + "robot_radius") != nullptr) continue;
    settings.set(
        {.kind = Yaml::Kind::kScalar, .key = costmap + name, .scalar = value, .where = {builtin_path("robot")}});
  }
  return settings;
}

}  // namespace wend::navigator
