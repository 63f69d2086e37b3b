#include <gtest/gtest.h>

#include <algorithm>

#include "support/property.hpp"
#include "wend/grid/box.hpp"
#include "wend/grid/distance_field.hpp"
#include "wend/grid/ray_caster.hpp"

namespace wend::grid {
namespace {

OccupancyMap any_scattered_map(std::vector<Vec2>& centres) {
  OccupancyMap map({test::any_int(1, 30), test::any_int(1, 30), 0.1, {-1, -2}}, kUnknown);
  for (int left = test::any_int(0, 30); left > 0; --left) {
    const Cell cell{test::any_int(0, map.frame.width - 1), test::any_int(0, map.frame.height - 1)};
    map[cell] = kOccupied;
    centres.push_back(map.frame.centre_of(cell));
  }
  return map;
}

double distance_to_square(Vec2 origin, Vec2 direction, Vec2 centre, double half_side) {
  const Vec2 offset = centre - origin;
  const auto [x_in, x_out] = std::minmax({(offset.x - half_side) / direction.x, (offset.x + half_side) / direction.x});
  const auto [y_in, y_out] = std::minmax({(offset.y - half_side) / direction.y, (offset.y + half_side) / direction.y});
  const double in = std::max({x_in, y_in, 0.0});
  return in < std::min(x_out, y_out) ? in : HUGE_VAL;
}

TEST(DistanceField, AgreesWithTryingEveryPair) {
  test::for_all([] {
    std::vector<Vec2> centres;
    const OccupancyMap map = any_scattered_map(centres);
    const double limit_m = test::any_real(0, 4);
    const DistanceField field = distance_field(map, limit_m);
    bool agrees = true;
    for_each_cell(Box::whole(map.frame), [&](Cell cell) {
      double least_m = limit_m;
      for (const Vec2 centre : centres) least_m = std::min(least_m, distance(centre, map.frame.centre_of(cell)));
      agrees &= std::abs(field[cell] - least_m) < 1e-5;
    });
    return agrees;
  });
}

TEST(RayCaster, MeetsTheFaceOfACell) {
  OccupancyMap map({600, 3, 0.5, {0, 0}}, kFree);
  map[{590, 1}] = kOccupied;
  const RayCaster caster(map);
  EXPECT_DOUBLE_EQ(caster.cast({0.25, 0.75}, {1, 0}, 300), 294.75);
  EXPECT_DOUBLE_EQ(caster.cast({400, 0.75}, {-1, 0}, 300), 104.5);
  EXPECT_DOUBLE_EQ(caster.cast({295.25, 0.1}, {0, 1}, 300), 0.4);
  EXPECT_EQ(caster.cast({295.25, 0.75}, {0, 1}, 300), 0);
  EXPECT_EQ(caster.cast({0.25, 0.75}, {1, 0}, 294), HUGE_VAL);
  EXPECT_EQ(caster.cast({1e300, NAN}, {1, 0}, 300), HUGE_VAL);
}

TEST(RayCaster, DoesNotSlipThroughADiagonalWall) {
  OccupancyMap map({4, 4, 1, {0, 0}}, kFree);
  for (int i = 0; i < 4; ++i) map[{i, 3 - i}] = kOccupied;
  const double diagonal = std::sqrt(0.5);
  EXPECT_NEAR(RayCaster(map).cast({0.5, 0.5}, {diagonal, diagonal}, 10), 1.5 * std::sqrt(2), 1e-6);
}

TEST(RayCaster, AgreesWithTryingEverySquare) {
  test::for_all([] {
    std::vector<Vec2> centres;
    const RayCaster caster(any_scattered_map(centres));
    const Vec2 origin{test::any_real(-2, 3) + 1e-3 / 3, test::any_real(-3, 2) + 1e-3 / 7};
    LaserScan scan{.first_angle = 0.01, .angle_step = 0.0418, .max_range_m = 2.5, .ranges = std::vector<float>(150)};
    caster.measure({origin.x, origin.y, 0}, scan);
    for (int beam = 0; beam < 150; ++beam) {
      const Vec2 direction = unit_vector(0.01 + beam * 0.0418);
      double least_m = HUGE_VAL;
      for (const Vec2 centre : centres)
        least_m = std::min(least_m, distance_to_square(origin, direction, centre, 0.05));
      for (const double cast_m : {caster.cast(origin, direction, 2.5), double{scan.ranges[beam]}}) {
        if (least_m > 2.5 ? cast_m != HUGE_VAL : std::abs(cast_m - least_m) > 1e-6) return false;
      }
    }
    return true;
  });
}

}  // namespace
}  // namespace wend::grid
