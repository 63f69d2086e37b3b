#pragma once

#include <span>

#include "wend/base/random.hpp"
#include "wend/localization/amcl_params.hpp"

namespace wend::localization {

/// Moves each pose by its own noisy copy of odometry's `step`, which is in the robot's frame.
void sample_motion(const MotionParams& params, const Pose& step, std::span<Pose> poses, Random& random);

}  // namespace wend::localization
