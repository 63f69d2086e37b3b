#include <gmock/gmock.h>

#include "drive.hpp"
#include "support/property.hpp"
#include "wend/mapping/graph_file.hpp"
#include "wend/mapping/optimizer.hpp"
#include "wend/mapping/pose_search.hpp"

namespace wend::mapping {
namespace {

using testing::HasSubstr;

constexpr Covariance kDecimetre{0.01, 0, 0, 0, 0.01, 0, 0, 0, 0.01};

/// Nodes a metre apart along x.
PoseGraph straight_graph(std::uint32_t nodes) {
  PoseGraph graph;
  for (std::uint32_t i = 0; i < nodes; ++i) {
    graph.nodes.push_back({{1.0 * i, 0, 0}, {}, {0, {}, 0, 1, 0.1F, 9, {2, INFINITY}}});
    if (i > 0) graph.edges.push_back({i - 1, i, Edge::Kind::kStep, {1, 0, 0}, kDecimetre});
  }
  graph.trail.push_back({7, 0, {0.5, 0, 0}});
  return graph;
}

TEST(Optimizer, SharesADisagreementEvenlyAmongEqualEdges) {
  PoseGraph graph = straight_graph(3);
  graph.edges.push_back({0, 2, Edge::Kind::kLoop, {2.3, 0, 0}, kDecimetre});
  EXPECT_NEAR(optimize(graph, 1), 3, 1e-3);  // Each of the three is left one sigma off.
  EXPECT_EQ(graph.nodes[0].robot_in_map, Pose{});
  EXPECT_NEAR(graph.nodes[1].robot_in_map.x, 1.1, 1e-3);
  EXPECT_NEAR(graph.nodes[2].robot_in_map.x, 2.2, 1e-3);
}

TEST(Optimizer, AFalseClosureLosesItsPull) {
  PoseGraph graph = straight_graph(3);
  graph.edges.push_back({0, 2, Edge::Kind::kLoop, {12, 0, 0}, kDecimetre});
  optimize(graph);
  EXPECT_NEAR(graph.nodes[2].robot_in_map.x, 2, 0.03);
}

TEST(PoseSearch, FindsAScanAnywhereInItsWindow) {
  TestDrive drive = furnished_flat();
  const Surfels scan = find_surfels(drive.scan());
  test::for_all([&] {
    const Pose truth{test::any_real(-2, 2), test::any_real(-2, 2), test::any_real(-0.3, 0.3)};
    Surfels target;
    for (const Surfel& surfel : scan) target.push_back(surfel.placed(truth.position(), unit_vector(truth.yaw)));
    const auto found = PoseSearch(target, scan, {{}, 2, 0.3}).unrivalled_best(0.8);
    return found && distance(found->pose, truth) < 0.15 && std::abs(found->pose.yaw - truth.yaw) < 0.03;
  });
}

TEST(PoseSearch, WillNotChooseAmongBaysThatLookAlike) {
  const auto row_of_bays = [](int bays) {
    Surfels row;
    for (int i = 0; i < 30 * bays; ++i) {
      row.push_back({{0.1 * i, 1}});
      row.push_back({{3.0 * std::floor(i / 30.0), -0.05 * (i % 30)}});
    }
    return row;
  };
  const PoseSearch search(row_of_bays(6), row_of_bays(2), {{6, 0, 0}, 4, 0.1});
  EXPECT_TRUE(search.best(0.8));
  EXPECT_FALSE(search.unrivalled_best(0.8));
}

TEST(MapPainter, RedrawsMovedScansAsIfFromScratch) {
  TestDrive drive = furnished_flat();
  Mapper mapper({});
  drive.through(mapper, {{3, 0}});
  PoseGraph moved = mapper.graph();
  for (Node& node : moved.nodes) node.robot_in_map = Pose{-4.01, -3.02, 0.5} * node.robot_in_map;
  MapPainter painter({});
  EXPECT_EQ(painter.update(moved).value(), true);
  EXPECT_EQ(painter.update(mapper.graph()).value(), true);
  EXPECT_EQ(painter.update(mapper.graph()).value(), false);
  const grid::OccupancyMap redrawn = painter.map();
  const grid::OccupancyMap fresh = map_of(mapper);
  for (int y = 0; y < redrawn.frame.height; ++y) {
    for (int x = 0; x < redrawn.frame.width; ++x) {
      ASSERT_EQ((redrawn[{x, y}]), fresh.at(redrawn.frame.centre_of({x, y}), grid::kUnknown));
    }
  }
}

TEST(MapPainter, RefusesAMapPastItsLimit) {
  PoseGraph graph = straight_graph(2);
  graph.nodes[1].robot_in_map = {5000, 5000, 0};
  EXPECT_THAT(MapPainter({}).update(graph).error().cause, HasSubstr("64 million cells"));
}

TEST(GraphFile, RefusesEveryCutAndEveryChangedByte) {
  const std::string bytes = encode_graph(straight_graph(2));
  EXPECT_EQ(encode_graph(decode_graph(bytes, "g").value()), bytes);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    std::string changed = bytes;
    changed[i] ^= 0x10;
    EXPECT_FALSE(decode_graph(changed, "g"));
    EXPECT_FALSE(decode_graph(bytes.substr(0, i), "g"));
  }
}

TEST(GraphFile, RefusesImpossibleGraphsWhoseChecksumIsRight) {
  const auto refusal = [](void (*spoil)(PoseGraph&)) {
    PoseGraph graph = straight_graph(3);
    spoil(graph);
    const auto decoded = decode_graph(encode_graph(graph), "g");
    return decoded ? "accepted" : decoded.error().message;
  };
  EXPECT_THAT(refusal([](PoseGraph& graph) { graph.edges[0].to = 9; }), HasSubstr("to node 9 is impossible"));
  EXPECT_THAT(refusal([](PoseGraph& graph) { graph.edges[0].covariance[4] = -1; }), HasSubstr("impossible"));
  EXPECT_THAT(refusal([](PoseGraph& graph) { graph.edges.pop_back(); }), HasSubstr("node 2 is tied to no"));
  EXPECT_THAT(refusal([](PoseGraph& graph) { graph.nodes[1].robot_in_map.x = NAN; }), HasSubstr("node 1"));
  EXPECT_THAT(refusal([](PoseGraph& graph) { graph.trail[0].node = 3; }), HasSubstr("trail"));
  EXPECT_THAT(refusal([](PoseGraph& graph) { graph = {}; }), HasSubstr("no nodes"));
}

// Users keep their graphs, so this file must open in every later release.
TEST(GraphFile, OpensFormat1) {
  const auto graph = load_graph(std::filesystem::path(WEND_MAPPING_TESTS) / "format1.graph");
  ASSERT_TRUE(graph) << to_string(graph.error());
  ASSERT_EQ(graph->nodes.size(), 2U);
  EXPECT_EQ(graph->nodes[1].robot_in_map, (Pose{1, 2, 0.5}));
  EXPECT_EQ(graph->nodes[1].scan.mount, (Pose{0.25, 0, 0}));
  EXPECT_THAT(graph->nodes[1].scan.ranges, testing::ElementsAre(2, INFINITY, 3));
  EXPECT_EQ(graph->edges.at(0).covariance, kDecimetre);
  EXPECT_EQ(graph->trail.at(0).stamp_ns, 1'500'000'000);
}

}  // namespace
}  // namespace wend::mapping
