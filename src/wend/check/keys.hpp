#pragma once

#include "wend/check/catalogue.hpp"

namespace wend::check {

/// Whether users chose this value: in a file, a flag or a preset, and not among the robot's defaults.
[[nodiscard]] bool is_chosen(const Location& where);

/// Accounts for every chosen key that nothing has read from `root`: a warning with the likely fix if Nav2 would not
/// read it either, and otherwise a note that it has no effect here.
[[nodiscard]] Diagnostics check_keys(const params::Section& root, const Nav2View& nav2);

}  // namespace wend::check
