#pragma once

#include "wend/check/catalogue.hpp"
#include "wend/geometry/robot.hpp"

namespace wend::check {

/// Finds values that are each valid, but disagree with one another or with the robot. `root` has been read by a
/// navigator. A robot that was only guessed from the parameters is not held against them.
[[nodiscard]] Diagnostics check_agreement(const params::Section& root, const Nav2View& nav2, const Robot& robot,
                                          bool robot_is_known);

}  // namespace wend::check
