#include <gtest/gtest.h>

#include "localization/rig.hpp"
#include "wend/localization/particle_filter.hpp"

namespace wend::localization::test {
namespace {

const std::string kRecoveryYaml =
    "{laser_model_type: likelihood_field_prob, recovery_alpha_fast: 0.1, recovery_alpha_slow: 0.001, min_particles: "
    "200";

TEST(FieldFault, RandomParticlesComeWhenTheFitFallsAndLieInFreeCells) {
  const auto map = std::make_shared<grid::OccupancyMap>(lopsided_room());
  const WallDistances distances(*map);
  ParticleFilter filter(AmclParams{Rig::section(kRecoveryYaml + "}")}, map, distances, 1);
  Rig rig(*map, *map, Rig::kPatrolStart);
  filter.gather(rig.truth, 0.01, 0.01);
  int injected = 0;
  for (int update = 0; update < 20; ++update) {
    if (update == 10) rig.truth = {7, 6, 2};
    rig.look();
    Beams beams;
    BeamPicker(0, 0).by_angle(rig.scan, 60, beams);
    filter.update({}, beams);  // Without motion, a particle far from the start can only have been injected.
    for (const Pose& particle : filter.poses()) {
      if (distance(particle, Rig::kPatrolStart) < 0.1) continue;
      injected += update >= 10 ? 1 : 0;
      ASSERT_EQ(map->at(particle.position(), grid::kUnknown), grid::kFree);
    }
  }
  EXPECT_GT(injected, 100);
}

TEST(FieldFault, RecoveryLastsAQuarterOfAnHourAndFindsAMovedRobot) {
  const auto map = lopsided_room();
  for (int seed = 1; seed <= 10; ++seed) {
    Rig rig(map, map, Rig::kPatrolStart, seed, kRecoveryYaml + "}");
    rig.patrol();
    rig.drive({0.5, 0, 0}, 12);
    rig.truth = {8, 6, kPi};  // 4 m away, at the loop's next corner.
    rig.drive({0.5, 0, 0}, 12);
    EXPECT_LT(rig.error_m(), 0.03) << seed;
    rig.drive({0, 0, kPi / 4}, 2);
    rig.drive({0.5, 0, 0}, 8);
    rig.drive({0, 0, kPi / 4}, 2);
    while (rig.scans < 15 * 600) rig.patrol();
    EXPECT_LT(rig.error_m(), 0.03) << seed;
  }
}

}  // namespace
}  // namespace wend::localization::test
