#pragma once

#include <optional>
#include <string>
#include <vector>

#include "wend/lab/record.hpp"
#include "wend/navigator/navigator.hpp"

namespace wend::web {

/// Sends a navigator to each waypoint in turn, from within someone else's control loop.
class RouteDrive {
 public:
  RouteDrive(lab::Route route, double timeout_s) : route_(std::move(route)), timeout_s_(timeout_s) {}

  /// After each control cycle. `contact` says what the robot touched in it, if anything.
  void watch(navigator::Navigator& navigator, const lab::Sample& now, const std::optional<std::string>& contact);
  /// Has a new navigator go on with the leg under way.
  void hand_to(navigator::Navigator& navigator) const;
  void abandon() { route_.resize(results_.size()); }

  [[nodiscard]] bool finished() const { return results_.size() == route_.size(); }
  [[nodiscard]] const std::vector<lab::WaypointResult>& results() const { return results_; }

 private:
  struct Leg {
    std::vector<lab::Sample> samples;
    int recoveries = 0;
    bool contact = false;
    std::optional<std::string> failure;
    std::optional<double> ended_s;  // When the navigator was done; the robot has yet to come to rest.
  };

  [[nodiscard]] const lab::Waypoint& waypoint() const { return route_[results_.size()]; }
  void judge(navigator::Navigator& navigator, const std::optional<std::string>& contact);
  void finish_leg();

  lab::Route route_;
  double timeout_s_;
  Leg leg_;
  std::vector<lab::WaypointResult> results_;
};

}  // namespace wend::web
