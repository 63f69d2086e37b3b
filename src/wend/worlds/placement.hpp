#pragma once

#include "wend/worlds/outline.hpp"
#include "wend/worlds/slice.hpp"

namespace wend::worlds {

/// Has libsdformat work out where each shape stands, and adds it to `slice`. `world` is the file to blame.
[[nodiscard]] Result<void> place_shapes(const Outline& outline, const Location& world, Slice& slice,
                                        Diagnostics& warnings);

}  // namespace wend::worlds
