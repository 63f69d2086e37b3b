#include "wend/localization/amcl_params.hpp"

#include "wend/base/text.hpp"

namespace wend::localization {

bool MotionParams::read_omnidirectional(const params::Section& in) {
  const std::vector<std::string> names = {"nav2_amcl::DifferentialMotionModel",
                                          "nav2_amcl::OmniMotionModel",
                                          "nav2_amcl/DifferentialMotionModel",
                                          "nav2_amcl/OmniMotionModel",
                                          "differential",
                                          "omnidirectional",
                                          "diff",
                                          "omni",
                                          "diff-corrected",
                                          "omni-corrected"};
  const std::string name = in.choice("robot_model_type", names.front(), names, "How odometry's noise moves particles.");
  return lower_case(name).find("omni") != std::string::npos;
}

LaserModel SensorParams::read_model(const params::Section& in) {
  const std::string name =
      in.choice("laser_model_type", "likelihood_field", {"beam", "likelihood_field", "likelihood_field_prob"},
                "How a scan weighs particles.");
  if (name == "beam") return LaserModel::kBeam;
  return name == "likelihood_field" ? LaserModel::kLikelihoodField : LaserModel::kLikelihoodFieldProb;
}

std::optional<Pose> AmclParams::read_initial_pose(const params::Section& in) {
  constexpr Range kOnEarth{-1e8, 1e8};
  const bool wanted = in.flag("set_initial_pose", false, "Start at initial_pose, unless a start is given.");
  const Pose pose{in.number("initial_pose.x", 0, kOnEarth, "m", "Where the robot starts."),
                  in.number("initial_pose.y", 0, kOnEarth, "m", "Where the robot starts."),
                  in.number("initial_pose.yaw", 0, kOnEarth, "rad", "Which way the robot faces at the start.")};
  return wanted ? std::optional(pose) : std::nullopt;
}

}  // namespace wend::localization
