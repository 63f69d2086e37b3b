#pragma once

#include <string>

#include "wend/base/diagnostic.hpp"
#include "wend/worlds/solid.hpp"

namespace wend::worlds {

/// Any format that Assimp reads, in metres, with its axes as Gazebo takes them. `part` is a submesh's name, or empty.
[[nodiscard]] Result<Solid> load_mesh(const std::string& file, const std::string& part, bool centre_part);

}  // namespace wend::worlds
