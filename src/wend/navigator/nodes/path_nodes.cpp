#include "wend/navigator/nodes/services.hpp"

namespace wend::navigator {
namespace {

tree::Input<PlanPtr> path_input(tree::Ports& ports, std::string_view name) {
  return ports.input(name, kPathPort, "{path}", "The path.");
}
tree::Output<PlanPtr> path_output(tree::Ports& ports) {
  return ports.output<PlanPtr>("output_path", kPathPort.description, "The result.");
}

/// The poses from `first` to `last`. What the plan says of its goal holds only if its end is kept.
Plan part_of(const Plan& plan, std::size_t first, std::size_t last) {
  const auto poses = std::span(plan.path).subspan(first, last - first + 1);
  const bool ends = last + 1 == plan.path.size();
  return {.path = {poses.begin(), poses.end()},
          .any_final_heading = ends && plan.any_final_heading,
          .shortfall_m = ends ? plan.shortfall_m : 0};
}

class TruncatePath final : public tree::Node {
 public:
  using Node::Node;

 private:
  tree::Status on_tick() override {
    const PlanPtr& whole = plan_in(input_);
    if (whole != whole_ || distance_m_() != cut_m_) {
      whole_ = whole;
      cut_m_ = distance_m_();
      short_ = whole ? std::make_shared<const Plan>(truncated(*whole)) : nullptr;
    }
    output_.set(short_);
    return tree::Status::kSuccess;
  }

  Plan truncated(const Plan& whole) {
    count_as_slow();
    const Vec2 end = whole.path.back().position();
    std::size_t last = whole.path.size() - 1;
    while (last > 1 && distance(whole.path[last].position(), end) < cut_m_) --last;
    Plan part = part_of(whole, 0, last);
    if (last + 1 < whole.path.size()) part.path.back().yaw = angle_of(end - part.path.back().position());
    return part;
  }

  tree::Input<PlanPtr> input_ = path_input(ports(), "input_path");
  tree::Input<double> distance_m_ =
      ports().number("distance", 1.0, kNonNegative, "m", "How far short of its end to stop.");
  tree::Output<PlanPtr> output_ = path_output(ports());
  PlanPtr whole_;
  PlanPtr short_;
  double cut_m_ = 0;
};

class TruncatePathLocal final : public WithStack<tree::Node> {
 public:
  using WithStack::WithStack;

 private:
  tree::Status on_tick() override {
    count_as_slow();
    const PlanPtr& whole = plan_in(input_);
    output_.set(whole ? near_part(whole) : nullptr);
    return tree::Status::kSuccess;
  }

  PlanPtr near_part(const PlanPtr& whole) {
    const Path& path = whole->path;
    const std::size_t here = place_.find(whole, centre_.find() ? centre_().pose : stack().pose, search_m_(), weight_());
    const std::size_t last = ahead_m_() < 0 ? path.size() - 1 : place_after(path, here, ahead_m_());
    std::size_t first = here;
    for (double left_m = behind_m_(); first > 0 && left_m > 0; --first)
      left_m -= distance(path[first], path[first - 1]);
    return std::make_shared<const Plan>(part_of(*whole, first, last));
  }

  tree::Input<PlanPtr> input_ = path_input(ports(), "input_path");
  tree::Input<double> ahead_m_ =
      ports().number("distance_forward", 8.0, kAnyNumber, "m", "How much to keep ahead; negative is all.");
  tree::Input<double> behind_m_ = ports().number("distance_backward", 4.0, kAnyNumber, "m", "How much to keep behind.");
  tree::Input<Goal> centre_ = ports().input("pose", kPosePort, "", "The pose to cut round, if not the robot's.");
  tree::Input<double> weight_ = ports().number("angular_distance_weight", 0.0, kNonNegative, "m/rad",
                                               "How much heading counts in finding the nearest pose.");
  tree::Input<double> search_m_ = ports().number("max_robot_pose_search_dist", -1.0, kAnyNumber, "m",
                                                 "How far on from the last place to look; negative is everywhere.");
  tree::Output<PlanPtr> output_ = path_output(ports());
  IgnoredPorts frames_{ports(), "robot_frame|robot_base_frame|transform_tolerance", kFixedFrames};
  PlaceOnPath place_;
};

class ConcatenatePaths final : public tree::Node {
 public:
  using Node::Node;

 private:
  static constexpr std::size_t kMaxPoses = 200'000;

  tree::Status on_tick() override {
    count_as_slow();
    const PlanPtr& first = plan_in(first_);
    const PlanPtr& second = plan_in(second_);
    if (!first || !second) {
      output_.set(first ? first : second);
      return tree::success_if(first || second);
    }
    if (first->path.size() + second->path.size() > kMaxPoses)
      return fault("a path grows past " + std::to_string(kMaxPoses) + " poses");
    Plan joined = *second;
    joined.path.insert(joined.path.begin(), first->path.begin(), first->path.end());
    output_.set(std::make_shared<const Plan>(std::move(joined)));
    return tree::Status::kSuccess;
  }

  tree::Input<PlanPtr> first_ = ports().input("input_path1", kPathPort, tree::kRequired, "The first part.");
  tree::Input<PlanPtr> second_ = ports().input("input_path2", kPathPort, tree::kRequired, "The second part.");
  tree::Output<PlanPtr> output_ = path_output(ports());
};

class GetPoseFromPath final : public tree::Node {
 public:
  using Node::Node;

 private:
  tree::Status on_tick() override {
    const PlanPtr& plan = plan_in(path_);
    const std::ptrdiff_t size = plan ? std::ssize(plan->path) : 0;
    const std::ptrdiff_t place = place_() < 0 ? size + place_() : place_();
    if (place < 0 || place >= size) return tree::Status::kFailure;
    pose_.set({plan->path[place]});
    return tree::Status::kSuccess;
  }

  tree::Input<PlanPtr> path_ = path_input(ports(), "path");
  tree::Input<int> place_ = ports().integer("index", 0, kAnyNumber, "", "Which pose, from 0; -1 is the last.");
  tree::Output<Goal> pose_ = ports().output<Goal>("pose", kPosePort.description, "That pose.");
};

class IsGoalNearby final : public WithStack<tree::Condition> {
 public:
  using WithStack::WithStack;

 private:
  bool holds() override {
    count_as_slow();
    const PlanPtr& plan = plan_in(path_);
    return plan && length(std::span(plan->path).subspan(place_.find(plan, stack().pose, search_m_()))) < near_m_();
  }

  tree::Input<PlanPtr> path_ = path_input(ports(), "path");
  tree::Input<double> near_m_ =
      ports().number("proximity_threshold", 1.0, kNonNegative, "m", "How little of the path may be left.");
  tree::Input<double> search_m_ = ports().number("max_robot_pose_search_dist", -1.0, kAnyNumber, "m",
                                                 "How far on from the last place to look; negative is everywhere.");
  IgnoredPorts frames_{ports(), "global_frame|robot_base_frame", kFixedFrames};
  PlaceOnPath place_;
};

class IsWithinPathTrackingBounds final : public tree::Condition {
 public:
  using Condition::Condition;

 private:
  bool holds() override {
    const Tracking* off = tracking_.find();
    return !off ||
           (off->left_m <= left_m_() && -off->left_m <= right_m_() && std::abs(off->heading_rad) <= heading_rad_());
  }

  tree::Input<Tracking> tracking_ =
      ports().input("tracking_feedback", kTrackingPort, "{tracking_feedback}", "What FollowPath reports.");
  tree::Input<double> left_m_ =
      ports().number("max_error_left", 0.5, kNonNegative, "m", "How far left of the path is allowed.");
  tree::Input<double> right_m_ = ports().number("max_error_right", 0.5, kNonNegative, "m", "How far right of it.");
  tree::Input<double> heading_rad_ =
      ports().number("max_error_heading", 3.14, kNonNegative, "rad", "How far off its heading.");
};

class PathExpiringTimer final : public tree::Condition {
 public:
  using Condition::Condition;

 private:
  bool holds() override {
    if (!since_s_ || plan_in(path_) != plan_) since_s_ = now_s();
    plan_ = plan_in(path_);
    if (!has_passed(lifetime_s_(), *since_s_)) return false;
    since_s_ = now_s();
    return true;
  }
  void on_halt() override { since_s_.reset(); }

  tree::Input<PlanPtr> path_ = path_input(ports(), "path");
  tree::Input<double> lifetime_s_ = ports().number("seconds", 1.0, kNonNegative, "s", "How long a path lasts.");
  PlanPtr plan_;
  std::optional<double> since_s_;
};

class PathLongerOnApproach final : public tree::Decorator {
 public:
  using Decorator::Decorator;

 private:
  tree::Status on_tick() override {
    const PlanPtr& newest = plan_in(path_);
    tree::Status answer = tree::Status::kSuccess;
    if (newest && accepted_ && is_detour(newest)) {
      answer = child().tick();
      if (!tree::is_finished(answer)) return answer;
    }
    child().reset();  // If the way has cleared, the next detour gets the whole wait again.
    if (newest) accepted_ = newest;
    return answer;
  }

  void on_halt() override { accepted_.reset(); }

  [[nodiscard]] bool is_detour(const PlanPtr& newest) const {
    constexpr double kSameGoalM = 0.1;
    if (newest == accepted_ || distance(newest->path.back(), accepted_->path.back()) > kSameGoalM) return false;
    const double before_m = length(accepted_->path);
    return before_m < near_m_() && length(newest->path) > factor_() * before_m;
  }

  tree::Input<PlanPtr> path_ = path_input(ports(), "path");
  tree::Input<double> near_m_ =
      ports().number("prox_len", 3.0, kNonNegative, "m", "How short the old path must have been.");
  tree::Input<double> factor_ =
      ports().number("length_factor", 2.0, kNonNegative, "", "How many times longer the new one must be.");
  PlanPtr accepted_;
};

}  // namespace

void add_path_nodes(tree::Registry& registry, const ServicesPtr& services) {
  registry.add<TruncatePath>("TruncatePath", "Ends a path short of its goal, facing it.");
  registry.add<TruncatePathLocal>("TruncatePathLocal", "Keeps the part of a path that is near the robot.", services);
  registry.add<ConcatenatePaths>("ConcatenatePaths", "Joins two paths; fails if both are empty.");
  registry.add<GetPoseFromPath>("GetPoseFromPath", "Takes one pose of a path.");
  registry.add<IsGoalNearby>("IsGoalNearby", "Whether little of a path is left.", services);
  registry.add<IsWithinPathTrackingBounds>("IsWithinPathTrackingBounds", "Whether the robot is keeping to its path.");
  registry.add<PathExpiringTimer>("PathExpiringTimer", "Whether a path has gone unchanged for too long.");
  registry.add<PathLongerOnApproach>(
      "PathLongerOnApproach",
      "Succeeds, but first runs its child if, near the goal, a new path is much longer than the last.");
}

}  // namespace wend::navigator
