#include "wend/localization/motion_model.hpp"

#include <algorithm>

namespace wend::localization {
namespace {

/// Sine and cosine in single precision, which is ample for a particle's step and twice as fast.
Vec2 rough_unit_vector(double angle) {
  const auto rough = static_cast<float>(angle);
  return {std::cos(rough), std::sin(rough)};
}

// Turn, drive straight, turn again: Thrun, Burgard and Fox, Probabilistic Robotics, table 5.6.
void sample_differential(const MotionParams& params, const Pose& step, std::span<Pose> poses, Random& random) {
  // Reversing is a negative drive, not two half turns; and a turn on the spot has no direction of travel.
  const double travel = std::copysign(norm(step.position()), step.x);
  const double first_turn = travel == 0 ? 0 : angle_of(step.position() * travel);
  const double second_turn = wrap_angle(step.yaw - first_turn);
  const bool on_the_spot = std::abs(travel) < 0.01;
  const double first_squared = on_the_spot ? 0 : first_turn * first_turn;
  const double second_squared = on_the_spot ? step.yaw * step.yaw : second_turn * second_turn;
  const double drift = params.turn_from_travel * travel * travel;
  const double first_sigma = std::sqrt(params.turn_from_turn * first_squared + drift);
  const double second_sigma = std::sqrt(params.turn_from_turn * second_squared + drift);
  const double travel_sigma = std::sqrt(params.travel_from_travel * travel * travel +
                                        params.travel_from_turn * (first_squared + second_squared));
  for (Pose& pose : poses) {
    const double course = pose.yaw + first_turn + random.normal(first_sigma);
    const Vec2 moved = rough_unit_vector(course) * (travel + random.normal(travel_sigma));
    pose = {pose.x + moved.x, pose.y + moved.y, wrap_angle(course + second_turn + random.normal(second_sigma))};
  }
}

void sample_omnidirectional(const MotionParams& params, const Pose& step, std::span<Pose> poses, Random& random) {
  const double travel = norm(step.position());
  const double course = angle_of(step.position());
  const double shake = params.travel_from_turn * step.yaw * step.yaw;
  const double along_sigma = std::sqrt(params.travel_from_travel * travel * travel + shake);
  const double across_sigma = std::sqrt(params.strafe_from_travel * travel * travel + shake);
  const double turn_sigma =
      std::sqrt(params.turn_from_turn * step.yaw * step.yaw + params.turn_from_travel * travel * travel);
  for (Pose& pose : poses) {
    const Vec2 noisy{travel + random.normal(along_sigma), random.normal(across_sigma)};
    const Vec2 moved = rotate(noisy, rough_unit_vector(pose.yaw + course));
    pose = {pose.x + moved.x, pose.y + moved.y, wrap_angle(pose.yaw + step.yaw + random.normal(turn_sigma))};
  }
}

}  // namespace

void sample_motion(const MotionParams& params, const Pose& step, std::span<Pose> poses, Random& random) {
  (params.omnidirectional ? sample_omnidirectional : sample_differential)(params, step, poses, random);
}

}  // namespace wend::localization
