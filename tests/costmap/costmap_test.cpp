#include "scene.hpp"
#include "support/property.hpp"
#include "wend/grid/distance_field.hpp"

namespace wend::costmap {
namespace {

grid::OccupancyMap any_posts(std::vector<Vec2>& centres) {
  grid::OccupancyMap map({test::any_int(1, 70), test::any_int(1, 70), 0.05, {0, 0}}, grid::kFree);
  for (int left = test::any_int(0, 25); left > 0; --left) {
    const grid::Cell cell{test::any_int(0, map.frame.width - 1), test::any_int(0, map.frame.height - 1)};
    map[cell] = grid::kOccupied;
    centres.push_back(map.frame.centre_of(cell));
  }
  return map;
}

TEST(Inflation, FallsOffAsInNav2) {
  const auto map = with_block(with_block(open_floor(), {0, 0}, {0.05, 0.05}), {-1, -1}, {0, 1}, grid::kUnknown);
  const Costmap costmap = inflate(map, Footprint::circle(0.22), {0.55, 3});
  const auto cost = [&](double x) { return costmap.cost_at({x + 0.025, 0.025}); };
  EXPECT_EQ(cost(0), kLethal);
  EXPECT_EQ(cost(0.2), kInscribed);
  EXPECT_EQ(cost(0.25), 230);  // 252 exp(-3 x 0.03)
  EXPECT_EQ(cost(0.55), 93);
  EXPECT_EQ(cost(0.6), kFree);
  EXPECT_EQ(cost(-0.2), kInscribed);
  EXPECT_EQ(cost(-0.25), kUnknown);
  EXPECT_EQ(costmap.outline_cost({0.025 + 0.5 + 0.22, 0.025, 0}), 108);
  EXPECT_EQ(costmap.outline_cost({5.9, 0, 0}), kLethal) << "off the map";
}

TEST(Inflation, ClearanceIsTheExactDistanceField) {
  test::for_all([] {
    std::vector<Vec2> centres;
    const auto map = any_posts(centres);
    const Costmap costmap = inflate(map, Footprint::circle(0.1), {test::any_real(0, 2), 3});
    return std::ranges::equal(costmap.clearance.cells, grid::distance_field(map, costmap.clearance_limit_m).cells,
                              [](float a, float b) { return std::abs(a - b) < 1e-5; });
  });
}

TEST(Inflation, IsExactAtItsLongestReach) {
  const Costmap costmap =
      inflate(with_block(open_floor(), {-6, -6}, {-5.95, -5.95}), Footprint::circle(0.2), {50, 0.1});
  EXPECT_NEAR(costmap.clearance_limit_m, 9, 1e-9);
  EXPECT_NEAR((costmap.clearance[{105, 140}]), 8.75, 1e-5);
  EXPECT_NEAR((costmap.clearance[{239, 239}]), 9, 1e-5);
}

TEST(Gap, AgreesWithTryingEveryCell) {
  const std::vector<Footprint> bodies{
      Footprint::circle(0.27), Footprint::rectangle(-0.07, 0.53, 0.27).padded(0.01),
      Footprint::polygon({{-0.3, -0.3}, {0.5, -0.3}, {0.1, 0}, {0.5, 0.3}, {-0.3, 0.3}})};
  test::for_all([&] {
    std::vector<Vec2> centres;
    const Footprint& body = bodies[test::any_int(0, 2)];
    const Costmap costmap = inflate(any_posts(centres), body, {0.4, 3});
    for (int trial = 0; trial < 20; ++trial) {
      const Pose pose{test::any_real(-0.5, 3), test::any_real(-0.5, 3), test::any_real(-3, 3)};
      const double enough_m = test::any_real(0, 1);
      double least_m = enough_m;
      for (const Vec2 centre : centres) least_m = std::min(least_m, body.gap_to(Transform(pose).to_local(centre)));
      if (std::abs(costmap.gap(pose, enough_m) - least_m) > 1e-9) return false;
    }
    return true;
  });
}

TEST(Gap, APoseThatIsNotANumberCollides) {
  EXPECT_TRUE(inflate(open_floor(), Footprint::circle(0.2), {}).collides({NAN, 0, 0}));
}

TEST(LayeredCostmap, UpdatingWhatChangedEqualsInflatingItAll) {
  for (const char* overlay : {"rolling_window: false", "rolling_window: true, width: 4, height: 3"}) {
    Scene scene(section_of(kSensing, overlay), shared(with_block(open_floor(), {-2, 1}, {3, 1.2})));
    Random random(1);
    for (int step = 0; step < 15; ++step) {
      const Vec2 box{random.uniform(-2, 2), random.uniform(-2, -0.7)};
      const Pose robot{std::floor(step / 3.0) * 0.13, 0, random.uniform(-3, 3)};
      const auto before = scene.layers.costmap();
      scene.see(scan_of(grid::RayCaster(with_block(open_floor(), box, box + Vec2{0.3, 0.3})), robot), robot);

      const Costmap& now = scene.layers.costmap();
      grid::OccupancyMap lethal(now.frame(), grid::kFree);
      std::ranges::transform(now.costs.cells, lethal.cells.begin(),
                             [](Cost cost) { return cost == kLethal ? 100 : 0; });
      const Costmap afresh = inflate(lethal, now.footprint, now.inflation);
      ASSERT_TRUE(now.costs.cells == afresh.costs.cells && now.clearance.cells == afresh.clearance.cells) << step;
      EXPECT_TRUE(now.costs.cells == before.costs.cells || now.revision != before.revision);
    }
  }
}

}  // namespace
}  // namespace wend::costmap
