#include "wend/control/squeeze.hpp"

namespace wend::control {
namespace {

// A robot inches at the speed that it can shed in these times, so one with strong brakes loses less in a squeeze.
constexpr double kInchingStopS = 0.095;
constexpr double kInchingTurnStopS = 0.3;
constexpr double kSlowestInching = 0.15;     // m/s
constexpr double kSlowestInchingTurn = 0.8;  // rad/s
constexpr int kMostTries = 5;                // within a metre

}  // namespace

Squeeze::Squeeze(const Context& context)
    : travel_brakes_(travel_brakes(context.robot, context.period_s)),
      turn_brakes_(turn_brakes(context.robot, context.period_s)) {
  strokes_.reserve(64);
}

void Squeeze::reset() {
  strokes_.clear();
  tries_ = 0;
  next_search_s_ = -HUGE_VAL;
}

void Squeeze::start(const Input& input) {
  if (tries_ == 0 || distance(input.pose.position(), first_try_) > 1.0) {
    first_try_ = input.pose.position();
    tries_ = 0;
  }
  if (tries_ == kMostTries || input.time_s < next_search_s_) return;
  search_.find(input, strokes_);
  tries_ += under_way() ? 1 : 0;
  next_search_s_ = under_way() ? input.time_s : input.time_s + 1.0;
}

double Squeeze::left(const Pose& pose) {
  Stroke& stroke = strokes_.back();
  const Pose end = between(pose, stroke.end);
  // Counting on from the last cycle lets a turn be longer than a half.
  stroke.length =
      stroke.unit.w == 0 ? end.x * stroke.unit.vx : stroke.length + wrap_angle(end.yaw * stroke.unit.w - stroke.length);
  return stroke.length;
}

std::optional<Twist> Squeeze::step(const Input& input, const Controller& controller) {
  if (!under_way()) return std::nullopt;
  const Stroke& stroke = strokes_.back();
  const bool turn = stroke.unit.w != 0;
  if (left(input.pose) < (turn ? 0.01 : 0.004)) {
    if (!at_rest(input)) return Twist{};
    strokes_.pop_back();
    return step(input, controller);
  }

  const Brakes& brakes = turn ? turn_brakes_ : travel_brakes_;
  const double top =
      turn ? std::min(std::max(kSlowestInchingTurn, kInchingTurnStopS * brakes.decel), controller.turn_rate_radps())
           : std::min({std::max(kSlowestInching, kInchingStopS * brakes.decel), controller.cruising_speed_mps(),
                       input.speed_limit_mps});
  const double pace = std::min(top, brakes.speed_within(stroke.length));
  const Twist command{.vx = stroke.unit.vx * pace, .w = stroke.unit.w * pace};
  if (!(pace > 0)) return Twist{};
  if (!Obstacles(input, 0.2).along_arc(command, brakes.stopping_distance(pace) / pace).blocked()) return command;
  strokes_.clear();
  return std::nullopt;
}

}  // namespace wend::control
