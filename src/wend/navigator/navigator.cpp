#include "wend/navigator/navigator.hpp"

#include "wend/navigator/core.hpp"

namespace wend::navigator {

Result<Navigator> Navigator::create(const Setup& setup, Diagnostics* warnings) {
  auto core = std::make_unique<Core>(setup);
  const Diagnostics diagnostics = core->diagnostics();
  if (const Diagnostic* error = first_error(diagnostics)) return tl::unexpected(*error);
  if (auto usable = core->task().usable(); !usable) return tl::unexpected(std::move(usable.error()));
  if (warnings != nullptr) warnings->insert(warnings->end(), diagnostics.begin(), diagnostics.end());
  return Navigator(std::move(core));
}

Navigator::Navigator(std::unique_ptr<Core> core) : core_(std::move(core)) {}
Navigator::Navigator(Navigator&&) noexcept = default;
Navigator& Navigator::operator=(Navigator&&) noexcept = default;
Navigator::~Navigator() = default;

void Navigator::set_pose(const Pose& pose) { core_->set_pose(pose); }
void Navigator::forget_pose() { core_->forget_pose(); }
void Navigator::navigate(std::vector<Goal> goals) { core_->navigate(std::move(goals)); }
void Navigator::teleoperate(const Twist& velocity) { core_->teleoperate(velocity); }
void Navigator::cancel() { core_->cancel(); }

Twist Navigator::step(double time_s, const Odometry& odometry, const LaserScan* scan) {
  return core_->step(time_s, odometry, scan);
}

double Navigator::period_s() const { return core_->period_s(); }
const Progress& Navigator::progress() const { return core_->progress(); }
Pose Navigator::pose() const { return core_->stack().pose; }

}  // namespace wend::navigator
