#pragma once

#include <string_view>
#include <vector>

#include "wend/geometry/pose.hpp"
#include "wend/params/section.hpp"

namespace wend::costmap {

/// Reads "[[x, y], [x, y], ...]", quoted or not, or the older [x, y, x, y, ...]. Empty if it is unset or is refused.
[[nodiscard]] std::vector<Vec2> read_polygon(const params::Section& in, std::string_view name,
                                             std::string_view meaning);

}  // namespace wend::costmap
