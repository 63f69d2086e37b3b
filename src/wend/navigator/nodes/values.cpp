#include "wend/navigator/nodes/values.hpp"

#include <array>
#include <limits>

#include "wend/base/text.hpp"

namespace wend::navigator {
namespace {

constexpr std::size_t kPoseFields = 9;
constexpr std::size_t kHeaderFields = 2;

std::optional<Goal> pose_from(std::span<const std::string_view> fields) {
  const std::string_view frame = trim(fields[1]);
  if (frame.ends_with("odom") || frame.find("base_") != frame.npos) return std::nullopt;
  std::array<double, kPoseFields - kHeaderFields> numbers{};
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const auto number = parse_number(trim(fields[kHeaderFields + i]));
    if (!number || std::abs(*number) > 1e12) return std::nullopt;
    numbers[i] = *number;
  }
  const auto [x, y, z, qx, qy, qz, qw] = numbers;
  return Goal{{x, y, std::atan2(2 * (qw * qz + qx * qy), qw * qw + qx * qx - qy * qy - qz * qz)}};
}

}  // namespace

std::optional<Goal> parse_pose(std::string_view text) {
  const auto fields = split(text, ';');
  return fields.size() == kPoseFields ? pose_from(fields) : std::nullopt;
}

std::optional<Goals> parse_poses(std::string_view text) {
  const auto fields = split(text, ';');
  const std::size_t header = fields.size() % kPoseFields;
  if (header != 0 && header != kHeaderFields) return std::nullopt;
  Goals goals;
  for (std::size_t i = header; i < fields.size(); i += kPoseFields) {
    const auto goal = pose_from(std::span(fields).subspan(i, kPoseFields));
    if (!goal) return std::nullopt;
    goals.push_back(*goal);
  }
  return goals;
}

std::optional<PlanPtr> parse_path(std::string_view text) {
  const auto poses = parse_poses(text);
  if (!poses) return std::nullopt;
  Plan plan;
  for (const Goal& goal : *poses) plan.path.push_back(goal.pose);
  return std::make_shared<const Plan>(std::move(plan));
}

const PlanPtr& plan_in(const tree::Input<PlanPtr>& port) {
  static const PlanPtr none;
  const PlanPtr* plan = port.find();
  return plan && *plan && !(*plan)->path.empty() ? *plan : none;
}

std::size_t PlaceOnPath::find(const PlanPtr& plan, const Pose& robot, double search_m, double metres_per_rad) {
  const Path& path = plan->path;
  if (plan != plan_ || search_m < 0) place_ = 0;
  plan_ = plan;
  const std::size_t last = search_m < 0 ? path.size() - 1 : place_after(path, place_, search_m);
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = place_; i <= last; ++i) {
    const double apart = distance(path[i], robot) + metres_per_rad * std::abs(wrap_angle(path[i].yaw - robot.yaw));
    if (apart < least) {
      least = apart;
      place_ = i;
    }
  }
  return place_;
}

std::size_t place_after(const Path& path, std::size_t from, double length_m) {
  for (; from + 1 < path.size() && length_m > 0; ++from) length_m -= distance(path[from], path[from + 1]);
  return from;
}

}  // namespace wend::navigator
