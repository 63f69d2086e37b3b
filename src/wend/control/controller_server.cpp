#include "wend/control/controller_server.hpp"

#include <algorithm>

#include "wend/base/try.hpp"
#include "wend/control/give_way.hpp"
#include "wend/control/path_tracker.hpp"
#include "wend/control/server_plugins.hpp"
#include "wend/control/squeeze.hpp"
#include "wend/control/steady_frame.hpp"
#include "wend/control/velocity_smoother.hpp"

namespace wend::control {

struct ServerParams {
  params::Section in;
  double period_s = 1 / in.number("controller_frequency", 20.0, {0.1, 1000}, "Hz", "How often a command is computed.");
  double patience_s = in.number("failure_tolerance", 0.0, kAnyNumber, "s",
                                "How long the robot waits, stopped, for a safe command; -1 is for ever.");
  bool may_squeeze = in.extension().flag(
      "squeeze_through", true,
      "When the controller is stuck beside an obstacle, inch back onto the path by short moves, backwards too.");
  Twist least_measured{
      in.number("min_x_velocity_threshold", 0.0001, kAnyNumber, "m/s", "Less measured speed forward counts as none."),
      in.number("min_y_velocity_threshold", 0.0001, kAnyNumber, "m/s", "Less measured speed sideways counts as none."),
      in.number("min_theta_velocity_threshold", 0.0001, kAnyNumber, "rad/s", "Less measured turn counts as none.")};
};

namespace {

constexpr double kLongestPath = 100'000;  // m

Twist without_noise(const Twist& measured, const Twist& least) {
  const auto kept = [](double value, double threshold) { return std::abs(value) > threshold ? value : 0.0; };
  return {kept(measured.vx, least.vx), kept(measured.vy, least.vy), kept(measured.w, least.w)};
}

Outcome<void> check_path(const Path& path) {
  if (path.empty()) return fail(FailureCode::kInvalidPath, "the path is empty");
  if (!std::ranges::all_of(path, [](const Pose& pose) { return is_finite(pose); })) {
    return fail(FailureCode::kInvalidPath, "the path has a pose that is not a number");
  }
  if (length(path) > kLongestPath) return fail(FailureCode::kInvalidPath, "the path is longer than 100 km");
  return {};
}

/// Off its path the robot has no planner to keep it out of walls, zones and unmapped ground.
bool has_room_aside(const Situation& situation, Vec2 place) {
  constexpr double kWallRoom = 0.15;  // m
  const auto is_roomy = [](const costmap::Costmap& costmap, Vec2 point) {
    const double needed_m = std::min(costmap.footprint.circumscribed_radius() + kWallRoom, costmap.clearance_limit_m);
    return costmap.clearance.at(point, HUGE_VALF) >= static_cast<float>(needed_m);
  };
  if (!is_roomy(situation.costmap, place)) return false;
  const costmap::Costmap* global = situation.global_costmap;
  if (global == nullptr) return true;
  const Vec2 in_map = situation.odom_in_map * place;
  return is_roomy(*global, in_map) && global->cost_at(in_map) != costmap::kUnknown;
}

}  // namespace

/// Times how long something has been so without a break.
class Spell {
 public:
  double update(bool so, double time_s) {
    if (!so || !lasting_) since_s_ = time_s;
    lasting_ = so;
    return time_s - since_s_;
  }

 private:
  bool lasting_ = false;
  double since_s_ = 0;
};

struct ControllerServer::State {
  State(const params::Section& in, const Robot& body, std::uint64_t seed, const Registries& registries)
      : params{in},
        context{VelocitySmoother(in.root()["velocity_smoother"], body).limited_robot(), params.period_s, seed},
        plugins(in, context, registries),
        tracker(body.is_car()),
        squeeze(context),
        give_way(in.root(), context) {}

  Outcome<std::optional<Twist>> step(const Situation& situation);
  void keep_place(const Situation& situation, const Pose& pose_in_map);
  Arrival check_arrival(const Pose& pose_in_map, const Twist& velocity);
  Input input_for(const Situation& situation, const Twist& velocity, Arrival arrival);
  Outcome<Twist> command_for(const Input& input);
  Outcome<Twist> ask_controller(const Input& input);
  [[nodiscard]] Tolerance tolerance() const;
  [[nodiscard]] bool goes_on_with(const Path& path) const;

  ServerParams params;
  Context context;
  ServerPlugins plugins;
  Crew crew;  // Null while stopped.
  // Kept after a stop, so that a second try or a next stage on the same path goes on from the same place.
  Path given;
  Crew finished_by;
  bool any_final_heading = false;
  bool resuming = false;
  SteadyFrame frame;
  PathTracker tracker;
  Path ahead;
  Squeeze squeeze;
  GiveWay give_way;
  bool within_own_tolerance = false;
  Spell resting;
  Spell failing;
};

Outcome<std::optional<Twist>> ControllerServer::State::step(const Situation& situation) {
  const Pose& pose = situation.odometry.pose;
  if (!is_finite(situation.odom_in_map * pose) || !is_finite(situation.odometry.velocity)) {
    return fail(FailureCode::kInvalidInput, "the robot's pose or velocity is not a number");
  }
  const Pose pose_in_map = frame.update(situation.time_s, situation.odom_in_map, pose) * pose;
  const Twist velocity = without_noise(situation.odometry.velocity, params.least_measured);
  keep_place(situation, pose_in_map);
  const Arrival arrival = check_arrival(pose_in_map, velocity);
  if (arrival == Arrival::kArrived) {
    finished_by = crew;
    return std::nullopt;
  }
  WEND_CHECK(crew.progress_checker->check(situation.time_s, pose));
  const Input input = input_for(situation, velocity, arrival);
  give_way.bend(ahead, input, *crew.controller, [&situation](Vec2 place) { return has_room_aside(situation, place); });
  WEND_TRY(const Twist command, command_for(input));
  return give_way.slowed(command, input);
}

void ControllerServer::State::keep_place(const Situation& situation, const Pose& pose_in_map) {
  if (std::exchange(resuming, false) && distance(tracker.place(), pose_in_map) > 1.0) tracker.set_path(given);
  tracker.update(pose_in_map.position());

  // A controller that settles a little short of a cusp has reached it too.
  const bool settled = resting.update(speed(situation.last_command) < 0.03, situation.time_s) > 1.0;
  const double near_m = context.robot.is_car() ? 0.004 : 0.1;
  if (!tracker.on_last_leg() && tracker.to_stop_m() < (settled ? 0.2 : near_m)) {
    tracker.start_next_leg();
    resting = {};
  }
}

Arrival ControllerServer::State::check_arrival(const Pose& pose_in_map, const Twist& velocity) {
  GoalChecker& checker = *crew.goal_checker;
  const double stretch_m = tracker.on_last_leg() ? checker.last_stretch_m() : checker.tolerance().position_m;
  if (tracker.to_end_m() > stretch_m) return Arrival::kUnderway;
  // A squeeze may leave the position and come back.
  if (squeeze.under_way()) checker.reset();
  const Arrival arrival = checker.check(pose_in_map, velocity, {tracker.end(), any_final_heading});
  if (!crew.controller->own_tolerance()) return arrival;

  const Tolerance near = tolerance();
  const Pose error = between(tracker.end(), pose_in_map);
  const double slack = within_own_tolerance && !context.robot.is_car() ? 1.5 : 1;
  within_own_tolerance = arrival != Arrival::kUnderway && norm(error.position()) <= near.position_m * slack;
  if (!within_own_tolerance) return Arrival::kUnderway;
  const double off_rad = near.either_way ? std::remainder(error.yaw, kPi) : error.yaw;
  return std::abs(off_rad) <= near.heading_rad ? arrival : Arrival::kInPosition;
}

// A replan may return the rest of the same path. The short legs of a car's manoeuvre lie so close together that only
// the tracker knows which of them it is on.
bool ControllerServer::State::goes_on_with(const Path& path) const {
  constexpr double kNearPlace = 0.5;  // m
  if (path.size() > given.size() || !std::equal(path.rbegin(), path.rend(), given.rbegin())) return false;
  return path.size() == given.size() ||
         (context.robot.is_car() && distance(path.front(), tracker.place()) < kNearPlace);
}

Tolerance ControllerServer::State::tolerance() const {
  Tolerance near = crew.goal_checker->tolerance();
  if (any_final_heading) near.heading_rad = kPi;
  if (const std::optional<Tolerance> own = crew.controller->own_tolerance()) {
    near.position_m = std::min(near.position_m, own->position_m);
    if (near.heading_rad < kPi) near.heading_rad = std::min(near.heading_rad, own->heading_rad);
  }
  return near;
}

Input ControllerServer::State::input_for(const Situation& situation, const Twist& velocity, Arrival arrival) {
  const Pose& pose = situation.odometry.pose;
  const Transform map_in_odom(inverse(frame.odom_in_map()));
  tracker.copy_ahead(std::max(4.0, 3.5 * context.robot.max_speed_mps), map_in_odom, ahead);

  const bool in_position = arrival == Arrival::kInPosition;
  const bool stop_is_goal = tracker.on_last_leg() || (in_position && !context.robot.is_car());
  Pose stop = map_in_odom * (stop_is_goal ? tracker.end() : tracker.stop());
  const Tolerance near = tolerance();
  if (in_position && near.heading_rad >= kPi) stop.yaw = pose.yaw;
  if (stop_is_goal && near.either_way && std::cos(stop.yaw - pose.yaw) < 0) stop.yaw = wrap_angle(stop.yaw + kPi);

  return {.time_s = situation.time_s,
          .pose = pose,
          .velocity = velocity,
          .last_command = situation.last_command,
          .path = ahead,
          .stop = stop,
          .distance_to_stop_m = std::max(tracker.to_stop_m(), context.robot.is_car() ? 0 : distance(pose, stop)),
          .stop_is_goal = stop_is_goal,
          .tolerance = near,
          .position_reached = in_position && stop_is_goal,
          .speed_limit_mps = situation.speed_limit_mps,
          .costmap = situation.costmap,
          .scan_points = situation.scan_points,
          .movers = situation.movers};
}

Outcome<Twist> ControllerServer::State::ask_controller(const Input& input) {
  if (squeeze.under_way()) {
    if (const std::optional<Twist> command = squeeze.step(input, *crew.controller)) return *command;
    crew.controller->reset();
  }
  Outcome<Twist> command = crew.controller->compute(input);
  const bool stuck = !command && command.error().code == FailureCode::kCollisionAhead;
  if (!stuck || !params.may_squeeze || context.robot.is_car()) return command;
  if (!at_rest(input)) return Twist{};
  squeeze.start(input);
  return squeeze.under_way() ? Twist{} : command;
}

Outcome<Twist> ControllerServer::State::command_for(const Input& input) {
  Outcome<Twist> command = ask_controller(input);
  if (command && !is_finite(*command)) {
    command = fail(FailureCode::kNoSafeCommand, "the controller's command is not a number");
  }
  const double failing_s = failing.update(!command, input.time_s);
  if (!command && (params.patience_s < 0 || failing_s < params.patience_s)) return Twist{};
  return command;
}

ControllerServer::ControllerServer(const params::Section& in, const Robot& robot, std::uint64_t seed,
                                   const Registries& registries)
    : state_(std::make_unique<State>(in, robot, seed, registries)) {}
ControllerServer::ControllerServer(ControllerServer&&) noexcept = default;
ControllerServer& ControllerServer::operator=(ControllerServer&&) noexcept = default;
ControllerServer::~ControllerServer() = default;

Result<void> ControllerServer::require(const Choice& choice) const {
  WEND_CHECK(state_->plugins.choose(choice));
  return {};
}

Outcome<void> ControllerServer::follow(const Path& path, bool any_final_heading, const Choice& choice) {
  State& state = *state_;
  const Crew before = std::exchange(state.crew, {});
  WEND_CHECK(check_path(path));
  const Result<Crew> crew = state.plugins.choose(choice);
  if (!crew) return fail(FailureCode::kUnknownPlugin, crew.error().message);
  state.crew = *crew;

  const bool setting_off = state.crew != before;
  const bool new_goal = state.given.empty() || distance(state.given.back(), path.back()) > 0.01;
  if (setting_off || new_goal) {
    crew->goal_checker->reset();
    state.squeeze.reset();
    state.within_own_tolerance = false;
  }
  if (setting_off) {
    crew->controller->reset();
    crew->progress_checker->reset();
    state.resting = state.failing = {};
  }
  state.any_final_heading = any_final_heading;
  state.resuming = std::exchange(state.finished_by, {}) != state.crew && state.goes_on_with(path);
  if (!state.resuming) {
    state.given = path;
    state.tracker.set_path(path);
  }
  return {};
}

Outcome<std::optional<Twist>> ControllerServer::step(const Situation& situation) {
  if (controller() == nullptr) return fail(FailureCode::kInvalidPath, "there is no path to follow");
  Outcome<std::optional<Twist>> command = state_->step(situation);
  if (!command || !*command) stop();
  return command;
}

void ControllerServer::stop() { state_->crew = {}; }

double ControllerServer::period_s() const { return state_->params.period_s; }

std::span<const Pose> ControllerServer::remaining_path() const {
  return controller() != nullptr ? state_->tracker.remaining() : std::span<const Pose>{};
}

const Controller* ControllerServer::controller() const { return state_->crew.controller; }

Tolerance ControllerServer::default_tolerance() const {
  const Result<GoalChecker*> first = state_->plugins.goal_checkers.find({});
  return first ? (*first)->tolerance() : Tolerance{};
}

}  // namespace wend::control
