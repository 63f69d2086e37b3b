#include "wend/lab/route_run.hpp"

#include <fmt/core.h>

#include "wend/navigator/core.hpp"

namespace wend::lab {
namespace {

constexpr std::size_t kMostSamples = 24'000;  // Twenty minutes are kept whole.
constexpr std::size_t kMostPlans = 400;
constexpr double kClearanceCapM = 5;
constexpr double kLongestSettlingS = 10;
/// How far beyond its tolerance a robot may truly be, and still be said to have arrived.
constexpr double kMislocatedM = 0.5;

/// Drops the points that a straight line would pass anyway.
std::vector<Vec2> corners_of(const Path& path) {
  constexpr double kStrayM = 0.02;
  std::vector<Vec2> corners{path.front().position()};
  std::size_t last = 0;
  for (std::size_t i = 2; i < path.size(); ++i) {
    const auto strays = [&](std::size_t at) {
      return distance_to_segment(path[at].position(), corners.back(), path[i].position()) > kStrayM;
    };
    if (!strays((last + i) / 2) && !strays((last + 3 * i) / 4) && !strays((3 * last + i) / 4)) continue;
    last = i - 1;
    corners.push_back(path[last].position());
  }
  corners.push_back(path.back().position());
  return corners;
}

}  // namespace

RouteRun::RouteRun(Testbed& testbed, const Scenario& scenario, std::function<void(const Sample&)> on_sample)
    : testbed_(testbed),
      timeout_s_(scenario.timeout_s),
      on_sample_(std::move(on_sample)),
      record_{.name = scenario.name,
              .seed = scenario.seed,
              .robot = testbed.simulator().robot(),
              .map = testbed.simulator().world().map(),
              .route = scenario.waypoints},
      trajectory_(kMostSamples),
      plans_(kMostPlans) {
  testbed_.navigator().core().task().observe([this](const tree::Node& node, tree::Status before) {
    activity_.note(node, before, testbed_.simulator().time_s());
  });
  keep(sample());
}

RouteRun::~RouteRun() { testbed_.navigator().core().task().observe({}); }

void RouteRun::step() {
  if (finished()) return;
  if (!leg_) begin_leg();
  testbed_.step();
  leg_->samples.push_back(sample());
  keep(leg_->samples.back());
  keep_new_plan();
  watch_leg();
  if (leg_->ended_s && has_settled()) finish_leg();
}

Record RouteRun::record() const {
  Record whole = record_;
  whole.obstacles = testbed_.simulator().world().obstacles();
  whole.trajectory = trajectory_.items();
  whole.plans = plans_.items();
  whole.activity = activity_.rows();
  whole.interrupted = !finished();
  for (std::size_t i = 0; i < Stopwatch::kNames.size(); ++i) {
    whole.processor_s.emplace_back(Stopwatch::kNames.at(i), testbed_.stopwatch().seconds().at(i));
  }
  return whole;
}

Sample RouteRun::sample() const {
  const sim::Simulator& truth = testbed_.simulator();
  // The navigator's pose is of its last cycle, and the wheels have turned since.
  const navigator::Stack& stack = testbed_.navigator().core().stack();
  const Pose believed = stack.pose * between(stack.odometry.pose, truth.odometry().pose);
  return {truth.time_s(), static_cast<int>(record_.results.size()) + 1, truth.pose(), truth.velocity(), believed};
}

void RouteRun::keep(const Sample& sample) {
  trajectory_.add(sample);
  if (on_sample_) on_sample_(sample);
}

void RouteRun::keep_new_plan() {
  const navigator::PlanPtr& plan = testbed_.navigator().core().stack().motion.plan();
  if (plan == last_plan_ || !plan || plan->path.empty()) return;
  last_plan_ = plan;
  plans_.add({testbed_.simulator().time_s(), corners_of(plan->path)});
}

void RouteRun::begin_leg() {
  leg_ = Leg{.samples = {sample()}, .min_clearance_m = kClearanceCapM};
  testbed_.navigator().navigate(waypoint().goals());
  activity_.add_tree(testbed_.navigator().core().task().tree());
}

void RouteRun::watch_leg() {
  sim::Simulator& truth = testbed_.simulator();
  const navigator::Progress& progress = testbed_.navigator().progress();
  leg_->min_clearance_m = std::max(0.0, truth.clearance_m(leg_->min_clearance_m));
  leg_->recoveries = std::max(leg_->recoveries, progress.recoveries);
  if (const auto contact = truth.take_contact(); contact && !leg_->contact) {
    leg_->contact = true;
    leg_->min_clearance_m = 0;
    end_drive(fmt::format("contact with an obstacle near ({:.2f}, {:.2f}) at {:.2f} s", contact->near.x,
                          contact->near.y, contact->time_s));
  }
  if (leg_->ended_s) return;
  if (progress.status == navigator::Status::kSucceeded) {
    end_drive(std::nullopt);
  } else if (progress.status != navigator::Status::kNavigating) {
    end_drive(progress.failure ? progress.failure->cause : "the goal was cancelled");
  } else if (truth.time_s() - leg_->samples.front().time_s >= timeout_s_ - 1e-6) {
    end_drive(cause_of_timeout());
  }
}

void RouteRun::end_drive(std::optional<std::string> failure) {
  leg_->failure = std::move(failure);
  leg_->ended_s = testbed_.simulator().time_s();
  if (testbed_.navigator().progress().status == navigator::Status::kNavigating) testbed_.navigator().cancel();
}

std::string RouteRun::cause_of_timeout() const {
  const std::string timed_out = fmt::format("timed out after {:g} s, {:.2f} m from the goal", timeout_s_,
                                            distance(testbed_.simulator().pose(), waypoint().goal.pose));
  if (const auto& hold = testbed_.navigator().progress().hold) return timed_out + ": " + hold->cause;
  const auto& trouble = testbed_.navigator().core().stack().log.failure;
  return trouble ? timed_out + "; the last trouble was that " + trouble->cause : timed_out;
}

bool RouteRun::has_settled() const {
  const double waited_s = testbed_.simulator().time_s() - *leg_->ended_s;
  const double pause_s = leg_->failure ? 0 : testbed_.navigator().core().waypoint_pause_s();
  const bool at_rest = testbed_.command() == Twist{} && testbed_.simulator().velocity() == Twist{};
  return waited_s >= pause_s - 1e-6 && (at_rest || waited_s > kLongestSettlingS);
}

void RouteRun::finish_leg() {
  WaypointResult result = measure_leg(waypoint(), leg_->samples);
  result.failure = leg_->failure;
  result.contact = leg_->contact;
  result.recoveries = leg_->recoveries;
  result.min_clearance_m = leg_->min_clearance_m;
  const double tolerance_m = testbed_.navigator().core().stack().motion.controllers().default_tolerance().position_m;
  if (result.success() && result.position_error_m > tolerance_m + kMislocatedM) {
    const bool mislocated = distance(leg_->samples.back().pose, leg_->samples.back().believed) > kMislocatedM;
    result.failure =
        fmt::format("{}, but it is {:.2f} m from the goal",
                    mislocated ? "the robot believes that it has arrived" : "the tree has ended with success",
                    result.position_error_m);
  }
  record_.results.push_back(std::move(result));
  leg_.reset();
}

}  // namespace wend::lab
