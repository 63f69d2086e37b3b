#include "wend/web/route_drive.hpp"

#include <fmt/core.h>

#include "wend/navigator/core.hpp"

namespace wend::web {

void RouteDrive::watch(navigator::Navigator& navigator, const lab::Sample& now,
                       const std::optional<std::string>& contact) {
  constexpr double kLongestSettlingS = 3;
  if (finished()) return;
  if (leg_.samples.empty()) {
    leg_.samples.push_back(now);
    hand_to(navigator);
    return;
  }
  if (now.time_s > leg_.samples.back().time_s) leg_.samples.push_back(now);
  if (!leg_.ended_s) judge(navigator, contact);
  if (!leg_.ended_s) return;
  const double waited_s = now.time_s - *leg_.ended_s;
  const bool at_rest = speed(now.velocity) < 0.005 && std::abs(now.velocity.w) < 0.01;
  const double pause_s = leg_.failure ? 0 : navigator.core().waypoint_pause_s();
  if (waited_s >= pause_s && (at_rest || waited_s > kLongestSettlingS)) finish_leg();
}

void RouteDrive::hand_to(navigator::Navigator& navigator) const {
  if (!finished() && !leg_.ended_s) navigator.navigate(waypoint().goals());
}

void RouteDrive::judge(navigator::Navigator& navigator, const std::optional<std::string>& contact) {
  const navigator::Progress& progress = navigator.progress();
  const bool under_way = progress.status == navigator::Status::kNavigating;
  const double now_s = leg_.samples.back().time_s;
  leg_.recoveries = std::max(leg_.recoveries, progress.recoveries);
  leg_.contact = contact.has_value();
  if (contact) {
    leg_.failure = contact;
  } else if (under_way && now_s - leg_.samples.front().time_s >= timeout_s_) {
    leg_.failure = fmt::format("timed out after {:g} s", timeout_s_);
  } else if (under_way) {
    return;
  } else if (progress.status != navigator::Status::kSucceeded) {
    leg_.failure = progress.failure ? progress.failure->cause : "the goal was cancelled";
  }
  leg_.ended_s = now_s;
  if (under_way) navigator.cancel();
}

void RouteDrive::finish_leg() {
  constexpr double kMislocatedM = 0.5;
  lab::WaypointResult result = lab::measure_leg(waypoint(), leg_.samples);
  result.failure = leg_.failure;
  result.contact = leg_.contact;
  result.recoveries = leg_.recoveries;
  if (result.success() && distance(leg_.samples.back().pose, leg_.samples.back().believed) > kMislocatedM) {
    result.failure = fmt::format("the robot believes that it has arrived, but it is {:.2f} m from the goal",
                                 result.position_error_m);
  }
  results_.push_back(std::move(result));
  leg_ = {};
}

}  // namespace wend::web
