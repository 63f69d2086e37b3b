#include "wend/geometry/pose.hpp"

#include <gtest/gtest.h>

#include "support/property.hpp"

namespace wend {
namespace {

Pose any_pose() { return {test::any_real(-50, 50), test::any_real(-50, 50), test::any_real(-kPi, kPi)}; }

TEST(Pose, ComposesAQuarterTurn) {
  const Pose composed = Pose{1, 2, kPi / 2} * Pose{3, 0, kPi};
  EXPECT_NEAR(composed.x, 1, 1e-12);
  EXPECT_NEAR(composed.y, 5, 1e-12);
  EXPECT_NEAR(composed.yaw, -kPi / 2, 1e-12);
}

TEST(Pose, AdvancesAlongTheExactArc) {
  const Pose end = advance({}, {.vx = 2, .w = 1}, kPi / 2);
  EXPECT_NEAR(end.x, 2, 1e-12);
  EXPECT_NEAR(end.y, 2, 1e-12);
}

TEST(Pose, BetweenUndoesComposition) {
  test::for_all([] {
    const Pose frame = any_pose();
    const Pose local = any_pose();
    const Pose back = between(frame, frame * local);
    return distance(back, local) < 1e-9 && std::abs(wrap_angle(back.yaw - local.yaw)) < 1e-9;
  });
}

}  // namespace
}  // namespace wend
