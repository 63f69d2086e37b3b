// Built in place of the rest of the module where Cyclone DDS 0.10 is not to be had.
#include "wend/ros/link.hpp"

namespace wend::ros {
namespace {

tl::unexpected<Diagnostic> no_link() {
  return refuse({"wend ros"}, "this wend was built without Cyclone DDS 0.10, which the ROS 2 link needs",
                "install cyclonedds-dev (Debian 12, Ubuntu 24.04), or source a ROS 2 installation that has it, and "
                "build again");
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): the real one keeps it.
Result<void> drive_robot(navigator::Setup, const RobotOptions&, const LinkOptions&, const std::atomic<bool>&) {
  return no_link();
}

Result<void> simulate_robot(const lab::Scenario&, const navigator::Setup&, double, const LinkOptions&,
                            const std::atomic<bool>&) {
  return no_link();
}

Result<lab::Record> test_route(const lab::Scenario&, const navigator::Setup&, const std::filesystem::path&, double,
                               const LinkOptions&, const std::atomic<bool>&) {
  return no_link();
}

}  // namespace wend::ros
