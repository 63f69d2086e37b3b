#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "wend/lab/activity_log.hpp"
#include "wend/lab/record.hpp"
#include "wend/lab/testbed.hpp"
#include "wend/lab/thinned.hpp"

namespace wend::lab {

/// Sends a testbed's robot to each waypoint in turn, and judges each leg by the truth.
class RouteRun {
 public:
  /// `on_sample` is given every row of the trajectory.
  RouteRun(Testbed& testbed, const Scenario& scenario, std::function<void(const Sample&)> on_sample = {});
  ~RouteRun();
  RouteRun(const RouteRun&) = delete;
  RouteRun& operator=(const RouteRun&) = delete;

  /// One step of the testbed.
  void step();
  [[nodiscard]] bool finished() const { return record_.results.size() == record_.route.size(); }
  [[nodiscard]] const std::vector<WaypointResult>& results() const { return record_.results; }
  /// The run so far.
  [[nodiscard]] Record record() const;

 private:
  struct Leg {
    std::vector<Sample> samples;  // From the moment before it.
    double min_clearance_m = 0;
    int recoveries = 0;
    bool contact = false;
    std::optional<std::string> failure;
    std::optional<double> ended_s;  // When the navigator was done; the robot has yet to come to rest.
  };

  [[nodiscard]] const Waypoint& waypoint() const { return record_.route[record_.results.size()]; }
  [[nodiscard]] Sample sample() const;
  void keep(const Sample& sample);
  void keep_new_plan();
  void begin_leg();
  void watch_leg();
  void end_drive(std::optional<std::string> failure);
  [[nodiscard]] std::string cause_of_timeout() const;
  [[nodiscard]] bool has_settled() const;
  void finish_leg();

  Testbed& testbed_;
  double timeout_s_;
  std::function<void(const Sample&)> on_sample_;
  Record record_;
  std::optional<Leg> leg_;
  Thinned<Sample> trajectory_;
  Thinned<PlanSketch> plans_;
  std::shared_ptr<const void> last_plan_;
  ActivityLog activity_;
};

}  // namespace wend::lab
