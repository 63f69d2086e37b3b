#include "wend/planning/pose_search.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace wend::planning {
namespace {

// The estimate knows nothing of penalties. Weighting it keeps the search from fanning out, and short cuts afterwards
// win back most of what that loses.
constexpr double kEstimateWeight = 1.25;
constexpr double kHeadingMattersWithinRadii = 5;

double natural_step_m(const MotionModel& model, const grid::Frame& frame) {
  return std::max({0.25, 0.25 * model.radius_m, 2 * frame.resolution_m});
}

}  // namespace

PoseSearch::PoseSearch(Driver driver, const Terrain& terrain, CostToGo& to_target, std::span<const Stop> sources,
                       std::vector<Stop> targets, const Options& options, int refinement)
    : driver_(std::move(driver)),
      terrain_(terrain),
      to_target_(to_target),
      targets_(std::move(targets)),
      options_(options),
      step_m_(natural_step_m(driver_.model(), terrain.frame()) / refinement),
      bin_m_(step_m_ * 0.6),
      bin_rad_(4 * kPi / options.heading_bins / refinement),
      primitives_(driver_.model().primitives(step_m_)) {
  if (driver_.backwards()) primitives_ = undone(primitives_);
  for (const Stop& source : sources) add({.stop = source}, true);
}

std::uint64_t PoseSearch::bin_of(const Stop& stop, bool cramped) const {
  const double fineness = cramped ? 8 : 1;
  const Vec2 at = (stop.pose.position() - terrain_.frame().origin) * (fineness / bin_m_);
  const auto heading = static_cast<std::uint64_t>((stop.pose.yaw + 2 * kPi) * fineness / bin_rad_);
  const std::uint64_t kind = (cramped ? 2 : 0) + (stop.last.forward_m < 0 ? 1 : 0);
  return static_cast<std::uint64_t>(at.x) << 42 ^ static_cast<std::uint64_t>(at.y) << 20 ^ heading << 2 ^ kind;
}

void PoseSearch::add(Node node, bool cramped) {
  const auto index = static_cast<std::int32_t>(nodes_.size());
  const auto [bin, is_new] = bins_.try_emplace(bin_of(node.stop, cramped), index);
  if (!is_new) {
    Node& rival = nodes_[bin->second];
    if (rival.superseded || rival.stop.cost <= node.stop.cost) return;
    rival.superseded = true;
    bin->second = index;
  }
  const grid::Frame& frame = terrain_.frame();
  const Vec2 at = node.stop.pose.position();
  double estimate = to_target_.estimate(frame.to_cells(at)) * frame.resolution_m;
  if (estimate == kBlocked) {
    estimate =
        node.parent < 0 ? distance(at, targets_.front().pose.position()) : nodes_[node.parent].estimate + step_m_;
  }
  node.estimate = static_cast<float>(std::max(estimate, 0.0));
  nodes_.push_back(node);
  queue(index);
}

void PoseSearch::queue(std::int32_t index) {
  const Node& node = nodes_[index];
  const auto priority = static_cast<float>(node.stop.cost + (kEstimateWeight + options_.greed) * node.estimate);
  open_.push(std::uint64_t{std::bit_cast<std::uint32_t>(priority)} << 32 | static_cast<std::uint32_t>(index));
}

bool PoseSearch::allow_for_heading(Node& node) {
  const MotionModel& model = driver_.model();
  if (std::exchange(node.estimate_has_heading, true) || targets_.size() > 2 || model.spins) return false;
  const Pose& pose = node.stop.pose;
  if (distance(pose, targets_.front().pose) > kHeadingMattersWithinRadii * model.radius_m) return false;
  curves_.clear();
  for (const Stop& target : targets_) {
    const bool back = driver_.backwards();
    add_curves(back ? target.pose : pose, back ? pose : target.pose, model.radius_m, model.gears, curves_);
  }
  const auto shortest_m = static_cast<float>(std::ranges::min_element(curves_, {}, &Curve::length_m)->length_m);
  if (shortest_m <= node.estimate) return false;
  node.estimate = shortest_m;
  return true;
}

std::int64_t PoseSearch::run(std::int64_t count) {
  std::int64_t done = 0;
  while (done < count && !open_.empty()) {
    const auto index = static_cast<std::int32_t>(open_.top() & 0xffffffffU);
    open_.pop();
    Node& node = nodes_[index];
    if (node.superseded || node.stop.cost + node.estimate >= answer_.cost) continue;
    if (allow_for_heading(node)) {
      queue(index);
      continue;
    }
    node.superseded = true;
    try_join(index);
    expand(index);
    ++done;
  }
  return done;
}

void PoseSearch::expand(std::int32_t index) {
  const Stop from = nodes_[index].stop;
  const double least_move_m = terrain_.frame().resolution_m * 0.3;
  for (const Moves& primitive : primitives_[nearest_heading(primitives_, from.pose.yaw)].options) {
    Node child{.stop = from, .primitive = &primitive, .parent = index};
    if (primitive.size() > 1) {
      const auto end = driver_.drive(from, primitive);
      if (!end) continue;
      child.stop = *end;
    } else {
      const double fraction = driver_.drive(child.stop, primitive.front());
      child.fraction = static_cast<float>(fraction);
      if (fraction < 1 && child.stop.last.length() < least_move_m) continue;
    }
    // Only a robot that can back away has a use for driving up to an obstacle.
    const bool cut_short = child.fraction < 1;
    if (cut_short && driver_.model().gears == Gears::kForward && !driver_.model().spins) continue;
    add(child, cut_short && (nodes_[index].fraction < 1 || nodes_[index].parent < 0) &&
                   child.stop.last.forward_m * from.last.forward_m <= 0);
  }
}

void PoseSearch::try_join(std::int32_t index) {
  const Node& node = nodes_[index];
  const double apart_m = distance(node.stop.pose, targets_.front().pose);
  const double longest_m = std::max(options_.longest_join_m, 8 * driver_.model().radius_m);
  if (apart_m > longest_m || ++expansions_since_join_ < node.estimate / step_m_ / options_.join_ratio) return;
  expansions_since_join_ = 0;
  for (const Stop& target : targets_) {
    const auto join = driver_.join(node.stop, target.pose, answer_.cost, 1, target.last * -1);
    if (!join) continue;
    Moves moves = moves_to(index);
    moves.insert(moves.end(), join->curve.moves().begin(), join->curve.moves().end());
    std::int32_t root = index;
    while (nodes_[root].parent >= 0) root = nodes_[root].parent;
    answer_ = {driver_.backwards() ? undone(moves) : moves,
               join->end.cost + driver_.model().toll(join->end.last, target.last * -1),
               driver_.backwards() ? nodes_[root].stop.pose : target.pose};
  }
}

Moves PoseSearch::moves_to(std::int32_t index) const {
  Moves moves;
  for (; nodes_[index].parent >= 0; index = nodes_[index].parent) {
    const Node& node = nodes_[index];
    if (node.primitive->size() == 1) {
      moves.push_back(node.stop.last);
    } else {
      moves.insert(moves.end(), node.primitive->rbegin(), node.primitive->rend());
    }
  }
  std::ranges::reverse(moves);
  return moves;
}

PoseSearch::Answer PoseSearch::nearest_miss() const {
  std::int32_t nearest = 0;
  double least_m = kBlocked;
  for (std::int32_t i = 0; i < static_cast<std::int32_t>(nodes_.size()); ++i) {
    const Pose& pose = nodes_[i].stop.pose;
    for (const Stop& target : targets_) {
      const double miss_m = distance(pose, target.pose);
      if (miss_m >= least_m || std::abs(wrap_angle(pose.yaw - target.pose.yaw)) > bin_rad_) continue;
      least_m = miss_m;
      nearest = i;
    }
  }
  if (least_m == kBlocked) return {};
  return {moves_to(nearest), nodes_[nearest].stop.cost, nodes_[nearest].stop.pose};
}

}  // namespace wend::planning
