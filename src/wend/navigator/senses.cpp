#include "wend/navigator/senses.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace wend::navigator {

double Senses::advance(double time_s) {
  const double elapsed_s = time_s - now_s_.value_or(time_s);
  now_s_ = time_s;
  if (elapsed_s >= 0 && elapsed_s <= 1 + period_s_) return elapsed_s;
  jump_s_ = elapsed_s;
  last_scan_s_.reset();
  count_ = 0;
  return 0;
}

bool Senses::accept(const Odometry& odometry) {
  const bool fresh = std::abs(*now_s_ - odometry.time_s) <= odometry_timeout_s_;
  if (!fresh || !is_finite(odometry.pose) || !is_finite(odometry.velocity)) return false;
  if (count_ == 0 || odometry.time_s > earlier(0).time_s) history_[count_++ % kHistory] = odometry;
  return true;
}

std::optional<Pose> Senses::accept(const LaserScan& scan) {
  const bool fresh = std::abs(*now_s_ - scan.time_s) <= scan_timeout_s_;
  const bool placed = count_ > 0 && is_finite(scan.mount) && std::isfinite(scan.first_angle + scan.angle_step);
  const bool sees = std::ranges::any_of(scan.ranges, [&](float range_m) { return range_m >= scan.min_range_m; });
  if (!fresh || !placed || !sees) return std::nullopt;
  last_scan_s_ = scan.time_s;
  jump_s_.reset();
  return odometry_at(scan.time_s);
}

std::optional<Failure> Senses::blindness() const {
  const auto stale = [](std::string cause) { return Failure{FailureCode::kStaleSensor, std::move(cause)}; };
  if (jump_s_) return stale(fmt::format("the clock jumped by {:.1f} s, and no scan has come since", *jump_s_));
  if (count_ == 0) return stale("no odometry has come");
  if (*now_s_ - earlier(0).time_s > odometry_timeout_s_) {
    return stale(fmt::format("the odometry is stale: none has come for over {:.2g} s", odometry_timeout_s_));
  }
  if (!last_scan_s_) return stale("no scan has come from the lidar");
  if (*now_s_ - *last_scan_s_ > scan_timeout_s_) {
    return stale(fmt::format("the lidar is stale: no scan has come for over {:.2g} s", scan_timeout_s_));
  }
  return std::nullopt;
}

Pose Senses::odometry_at(double time_s) const {
  if (time_s >= earlier(0).time_s)
    return wend::advance(earlier(0).pose, earlier(0).velocity, time_s - earlier(0).time_s);
  const std::size_t kept = std::min(count_, kHistory);
  for (std::size_t steps = 1; steps < kept; ++steps) {
    const Odometry& before = earlier(steps);
    const Odometry& after = earlier(steps - 1);
    if (before.time_s > time_s) continue;
    return interpolate(before.pose, after.pose, (time_s - before.time_s) / (after.time_s - before.time_s));
  }
  return earlier(kept - 1).pose;
}

}  // namespace wend::navigator
