#include "wend/mapping/pose_search.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <utility>

namespace wend::mapping {
namespace {

constexpr double kFinestSearchCellM = 0.1;
constexpr double kMaxReachCells = 1000;  // A wider window gets coarser cells, which bounds time and memory.
constexpr double kSearchRangeM = 20;
constexpr std::size_t kMaxSearchPoints = 200;
constexpr int kFullScore = 255;
constexpr double kSamePlaceM = 0.7;
constexpr double kSamePlaceRad = 0.2;
constexpr double kRivalShare = 0.92;  // Of the best score.

/// An even sample of the surfels in range.
std::vector<Vec2> sample_points(std::span<const Surfel> scan) {
  constexpr double kSpacingM = 0.2;
  std::set<std::pair<long, long>> taken;
  std::vector<Vec2> points;
  for (const Surfel& surfel : scan) {
    if (norm(surfel.at) > kSearchRangeM) continue;
    if (taken.emplace(std::lround(surfel.at.x / kSpacingM), std::lround(surfel.at.y / kSpacingM)).second) {
      points.push_back(surfel.at);
    }
  }
  if (points.size() <= kMaxSearchPoints) return points;
  for (std::size_t i = 0; i < kMaxSearchPoints; ++i) points[i] = points[i * points.size() / kMaxSearchPoints];
  points.resize(kMaxSearchPoints);
  return points;
}

void draw_blurred(grid::Grid<std::uint8_t>& scores, Vec2 point) {
  constexpr int kBlurCells = 2;
  const auto centre = scores.frame.cell_at(point);
  if (!centre) return;
  const Vec2 exact = scores.frame.to_cells(point);
  for (int y = centre->y - kBlurCells; y <= centre->y + kBlurCells; ++y) {
    for (int x = centre->x - kBlurCells; x <= centre->x + kBlurCells; ++x) {
      const Vec2 off = Vec2{x + 0.5, y + 0.5} - exact;
      const double score = kFullScore * (1 - dot(off, off) / (kBlurCells * kBlurCells + 1));
      if (score > 0 && scores.frame.contains({x, y})) {
        scores[{x, y}] = std::max(scores[{x, y}], static_cast<std::uint8_t>(score));
      }
    }
  }
}

/// Each cell becomes the most of itself and the cells `step` to its right, above it, and both.
grid::Grid<std::uint8_t> widened(grid::Grid<std::uint8_t> scores, int step) {
  std::uint8_t* const cells = scores.cells.data();
  const std::size_t size = scores.cells.size();
  // A row's end takes in the next row's start, which is the empty margin.
  for (const std::size_t stride : {std::size_t{1} * step, std::size_t{1} * step * scores.frame.width}) {
    for (std::size_t i = 0; i + stride < size; ++i) cells[i] = std::max(cells[i], cells[i + stride]);
  }
  return scores;
}

}  // namespace

PoseSearch::PoseSearch(std::span<const Surfel> target, std::span<const Surfel> scan, const Window& window)
    : window_(window),
      cell_m_(std::max(kFinestSearchCellM, window.reach_m / kMaxReachCells)),
      reach_cells_(static_cast<int>(std::ceil(window.reach_m / cell_m_))) {
  const std::vector<Vec2> points = sample_points(scan);
  if (points.empty()) return;
  double farthest_m = 1;
  for (const Vec2 point : points) farthest_m = std::max(farthest_m, norm(point));
  draw_levels(target, window.reach_m + farthest_m + 1);

  const int top = static_cast<int>(levels_.size()) - 1;
  const double step_rad = 1.5 * cell_m_ / farthest_m;
  const int steps = static_cast<int>(std::ceil(std::min(window.reach_rad, kPi) / step_rad));
  for (int step = -steps; step <= steps; ++step) {
    headings_.push_back(wrap_angle(window.centre.yaw + step * step_rad));
    const Transform turn({window.centre.x, window.centre.y, headings_.back()});
    auto& cells = turned_.emplace_back();
    cells.reserve(points.size());
    for (const Vec2 point : points) {
      const Vec2 at = levels_[0].frame.to_cells(turn * point);
      cells.push_back({static_cast<int>(std::floor(at.x)), static_cast<int>(std::floor(at.y))});
    }
    for (int y = -reach_cells_; y <= reach_cells_; y += 1 << top) {
      for (int x = -reach_cells_; x <= reach_cells_; x += 1 << top)
        roots_.push_back(bounded({{x, y}, step + steps, top}));
    }
  }
  std::stable_sort(roots_.begin(), roots_.end(), [](const Branch& a, const Branch& b) { return a.bound < b.bound; });
}

void PoseSearch::draw_levels(std::span<const Surfel> target, double radius_m) {
  const int top = std::clamp(static_cast<int>(std::bit_width(static_cast<unsigned>(reach_cells_))) - 1, 1, 6);
  const Vec2 centre = window_.centre.position();
  const auto in_reach = [&](Vec2 at) {
    return std::max(std::abs(at.x - centre.x), std::abs(at.y - centre.y)) < radius_m;
  };
  Vec2 low = centre;
  Vec2 high = centre;
  for (const Surfel& surfel : target) {
    if (!in_reach(surfel.at)) continue;
    low = {std::min(low.x, surfel.at.x), std::min(low.y, surfel.at.y)};
    high = {std::max(high.x, surfel.at.x), std::max(high.y, surfel.at.y)};
  }
  const int margin = (1 << top) + 3;  // So that a square whose corner is off the grid holds nothing.
  const auto cells_across = [&](double metres) { return static_cast<int>(metres / cell_m_) + margin + 4; };
  const Vec2 origin = low - Vec2{cell_m_, cell_m_} * margin;
  levels_.emplace_back(grid::Frame{cells_across(high.x - low.x), cells_across(high.y - low.y), cell_m_, origin}, 0);
  for (const Surfel& surfel : target) {
    if (in_reach(surfel.at)) draw_blurred(levels_[0], surfel.at);
  }
  for (int level = 0; level < top; ++level) levels_.push_back(widened(levels_.back(), 1 << level));
}

PoseSearch::Branch PoseSearch::bounded(Branch branch) const {
  const auto& scores = levels_[branch.level];
  branch.bound = 0;
  for (const grid::Cell cell : turned_[branch.heading]) {
    const grid::Cell moved{cell.x + branch.corner.x, cell.y + branch.corner.y};
    if (scores.frame.contains(moved)) branch.bound += scores[moved];
  }
  return branch;
}

Pose PoseSearch::pose_of(const Branch& leaf) const {
  return {window_.centre.x + leaf.corner.x * cell_m_, window_.centre.y + leaf.corner.y * cell_m_,
          headings_[leaf.heading]};
}

std::optional<Placement> PoseSearch::search(double min_score, const std::optional<Pose>& away_from) const {
  if (roots_.empty()) return std::nullopt;
  const double perfect = 1.0 * kFullScore * turned_[0].size();
  const auto is_excluded = [&](const Pose& pose) {
    return away_from && distance(pose, *away_from) < kSamePlaceM &&
           std::abs(wrap_angle(pose.yaw - away_from->yaw)) < kSamePlaceRad;
  };
  std::optional<Placement> found;
  int to_beat = static_cast<int>(min_score * perfect);
  std::vector<Branch> open = roots_;
  while (!open.empty()) {
    const Branch branch = open.back();
    open.pop_back();
    if (branch.bound <= to_beat) continue;
    if (branch.level == 0) {
      if (is_excluded(pose_of(branch))) continue;
      to_beat = branch.bound;
      found = {pose_of(branch), branch.bound / perfect};
      continue;
    }
    const std::size_t first_child = open.size();
    const int half = 1 << (branch.level - 1);
    for (const grid::Cell step : {grid::Cell{0, 0}, {half, 0}, {0, half}, {half, half}}) {
      const grid::Cell corner{branch.corner.x + step.x, branch.corner.y + step.y};
      if (std::max(corner.x, corner.y) > reach_cells_) continue;
      const Branch child = bounded({corner, branch.heading, branch.level - 1});
      const auto is_better = [&](const Branch& sibling) { return sibling.bound > child.bound; };
      open.insert(std::find_if(open.begin() + first_child, open.end(), is_better), child);
    }
  }
  return found;
}

std::optional<Placement> PoseSearch::best(double min_score) const { return search(min_score, std::nullopt); }

std::optional<Placement> PoseSearch::unrivalled_best(double min_score) const {
  const auto found = best(min_score);
  return found && !search(kRivalShare * found->score, found->pose) ? found : std::nullopt;
}

}  // namespace wend::mapping
