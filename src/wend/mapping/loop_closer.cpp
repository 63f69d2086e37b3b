#include "wend/mapping/loop_closer.hpp"

#include <algorithm>

#include "wend/mapping/optimizer.hpp"
#include "wend/mapping/pose_search.hpp"

namespace wend::mapping {
namespace {

// Lengths of travel.
constexpr double kOwnPassM = 10;
constexpr double kPassReachM = 4;
constexpr double kBetweenSearchesM = 1;
constexpr double kConfirmWithinM = 15;

constexpr double kSureWithinM = 0.2;  // With less drift than this, scan matching finds its own way.
constexpr double kDriftSigmas = 4;
constexpr int kRevisitsPerNode = 2;
constexpr std::size_t kAgreeingSearches = 3;
constexpr double kMaxContradicted = 0.15;  // Leaves room for people and doors.
constexpr double kMaxAddedStrain = 40;     // True loops in the benchmark logs add less than 15.

/// The newest node that is not part of the pass being driven.
std::optional<std::size_t> last_earlier_node(const Atlas& atlas) {
  const std::size_t first_own = atlas.around(atlas.newest(), kOwnPassM).first;
  return first_own == 0 ? std::nullopt : std::optional(first_own - 1);
}

/// Whether two closures ask for the same correction.
bool agree(const Atlas& atlas, const Edge& earlier, const Edge& later) {
  const Pose since = between(atlas.pose(earlier.to), atlas.pose(later.to));
  const Pose gap =
      between(atlas.pose(earlier.from) * earlier.measured * since, atlas.pose(later.from) * later.measured);
  return norm(gap.position()) < 0.25 + 0.02 * norm(since.position()) && std::abs(gap.yaw) < 0.04;
}

/// Of the surfels that a pass either saw or saw through, the share that it saw through.
double contradicted_share(const Atlas& atlas, Stretch pass, const Submap& seen, const Surfels& scan,
                          const Pose& robot) {
  const Vec2 heading = unit_vector(robot.yaw);
  int confirmed = 0;
  int contradicted = 0;
  for (const Surfel& local : scan) {
    const Surfel surfel = local.placed(robot.position(), heading);
    if (seen.partner_of(surfel) != nullptr) {
      ++confirmed;
    } else if (atlas.saw_through(pass, surfel.at)) {
      ++contradicted;
    }
  }
  return contradicted / (confirmed + contradicted + 1.0);
}

}  // namespace

bool LoopCloser::update(Atlas& atlas) {
  const std::vector<Pass> passes = passes_nearby(atlas);
  const bool pulled = tie_to_sure_passes(atlas, passes);

  const auto unsure =
      std::find_if(passes.begin(), passes.end(), [](const Pass& pass) { return pass.drift.sigma_m > kSureWithinM; });
  if (unsure != passes.end() && atlas.travel_m(atlas.newest()) - searched_at_m_ > kBetweenSearchesM) {
    searched_at_m_ = atlas.travel_m(atlas.newest());
    const auto loop = search_in(atlas, *unsure);
    if (loop && close_if_confirmed(atlas, *loop)) return true;
  }
  // Optimising takes longer as the graph grows, so edges that agree with it may wait longer.
  if (unsettled_edges_ < (pulled ? 6 : 30 + atlas.size() / 10)) return false;
  settle(atlas);
  return true;
}

bool LoopCloser::tie_to_sure_passes(Atlas& atlas, std::span<const Pass> passes) {
  bool pulled = false;
  int tried = 0;
  int tied = 0;
  for (const Pass& pass : passes) {
    if (pass.drift.sigma_m > kSureWithinM) continue;
    if (tied == kRevisitsPerNode || ++tried > 2 * kRevisitsPerNode) break;
    const auto edge = match_to(atlas, pass.nearest, atlas.pose(atlas.newest()), Edge::Kind::kRevisit);
    if (!edge) continue;
    const Pose error = atlas.graph.error_of(*edge);
    if (norm(error.position()) > 0.1 + kDriftSigmas * pass.drift.sigma_m) continue;
    if (tied++ == 0) pulled = norm(error.position()) + 4 * std::abs(error.yaw) > 0.15;
    atlas.graph.edges.push_back(*edge);
    ++unsettled_edges_;
  }
  return pulled;
}

void LoopCloser::settle(Atlas& atlas) {
  if (unsettled_edges_ > 0 || !strain_) strain_ = optimize(atlas.graph);
  unsettled_edges_ = 0;
}

std::vector<LoopCloser::Pass> LoopCloser::passes_nearby(const Atlas& atlas) const {
  std::vector<Pass> passes;
  const auto last = last_earlier_node(atlas);
  if (!last) return passes;
  const std::vector<Drift> drifts = atlas.drifts();
  const Pose& here = atlas.pose(atlas.newest());
  for (std::size_t node = 0; node <= *last; ++node) {
    const double drift_m = std::min(kDriftSigmas * drifts[node].sigma_m, params_.loop_window_m / 2);
    const double distance_m = distance(atlas.pose(node), here);
    if (distance_m > params_.loop_distance_m + drift_m) continue;
    if (passes.empty() || passes.back().nodes.last + 1 != node) passes.push_back({{node, node}, node, drifts[node]});
    Pass& pass = passes.back();
    pass.nodes.last = node;
    if (distance_m < distance(atlas.pose(pass.nearest), here)) pass = {pass.nodes, node, drifts[node]};
  }
  // To the nearest metre, so that of passes through one place the oldest comes first.
  std::stable_sort(passes.begin(), passes.end(), [&](const Pass& a, const Pass& b) {
    return std::floor(distance(atlas.pose(a.nearest), here)) < std::floor(distance(atlas.pose(b.nearest), here));
  });
  return passes;
}

std::optional<Edge> LoopCloser::match_to(const Atlas& atlas, std::size_t node, const Pose& start, Edge::Kind kind) {
  Stretch nodes = atlas.around(node, kPassReachM);
  nodes.last = std::min(nodes.last, last_earlier_node(atlas).value_or(node));
  atlas.draw(nodes, submap_);
  const Match match = match_scan(atlas.surfels(atlas.newest()), submap_, {start, 2, 0.5}, start);
  if (match.fit < params_.loop_min_fit) return std::nullopt;
  return atlas.edge_from(node, match, kind);
}

std::optional<Edge> LoopCloser::search_in(const Atlas& atlas, const Pass& pass) {
  // The last few metres of scans tell places apart far better than one scan does.
  const Pose& here = atlas.pose(atlas.newest());
  submap_.clear();
  for (std::size_t node = atlas.around(atlas.newest(), kPassReachM).first; node < atlas.size(); ++node) {
    submap_.add(atlas.surfels(node), between(here, atlas.pose(node)));
  }
  const Surfels latest = submap_.surfels();
  const Stretch nodes{atlas.around(pass.nodes.first, kPassReachM).first,
                      std::min(atlas.around(pass.nodes.last, kPassReachM).last, last_earlier_node(atlas).value_or(0))};
  atlas.draw(nodes, submap_);
  const Window window{here, std::min(0.5 + kDriftSigmas * pass.drift.sigma_m, params_.loop_window_m / 2),
                      0.05 + kDriftSigmas * pass.drift.sigma_rad};
  const auto found = PoseSearch(submap_.surfels(), latest, window).unrivalled_best(params_.loop_min_score);
  if (!found || contradicted_share(atlas, nodes, submap_, latest, found->pose) > kMaxContradicted) return std::nullopt;
  return match_to(atlas, atlas.nearest(nodes, found->pose), found->pose, Edge::Kind::kLoop);
}

bool LoopCloser::close_if_confirmed(Atlas& atlas, const Edge& loop) {
  std::erase_if(unconfirmed_,
                [&](const Edge& old) { return atlas.travel_m(loop.to) - atlas.travel_m(old.to) > kConfirmWithinM; });
  unconfirmed_.push_back(loop);
  std::vector<Edge> agreeing = unconfirmed_;
  std::erase_if(agreeing, [&](const Edge& earlier) { return !agree(atlas, earlier, loop); });
  if (agreeing.size() < kAgreeingSearches) return false;
  unconfirmed_.clear();

  settle(atlas);
  PoseGraph& graph = atlas.graph;
  std::vector<Pose> before(atlas.size());
  for (std::size_t node = 0; node < atlas.size(); ++node) before[node] = atlas.pose(node);
  graph.edges.insert(graph.edges.end(), agreeing.begin(), agreeing.end());
  const double strain = optimize(graph, agreeing.size());
  if (strain - *strain_ < kMaxAddedStrain) {
    strain_ = strain;
  } else {
    graph.edges.resize(graph.edges.size() - agreeing.size());
    for (std::size_t node = 0; node < atlas.size(); ++node) graph.nodes[node].robot_in_map = before[node];
  }
  return true;
}

}  // namespace wend::mapping
