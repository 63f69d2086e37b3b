#include "harness.hpp"

namespace wend::test {
namespace {

class SamplerTour : public testing::TestWithParam<std::string> {};

TEST_P(SamplerTour, MeetsTheWarehouseTargets) {
  WEND_SKIP_WITHOUT_REFERENCE_DATA();
  EXPECT_TRUE(passes_judge(reference_data() / "scenarios/warehouse12.yaml", {"--controller", GetParam()},
                           {"--max-time", "550", "--max-speed", "0.5", "--max-error", "0.10", "--max-yaw", "0.10"}));
}

TEST_P(SamplerTour, TakesEachBodyThroughADoorAndBack) {
  const TempFolder folder;
  write_room(folder, "rooms", {-2, -2, 5, 3}, {{1.5, -2, 1.7, 0.5}, {1.5, 1.5, 1.7, 3}});
  std::vector<std::string> robots{"jackal", "omni"};
  if (GetParam() == "mppi") robots.emplace_back("tianracer");
  for (const std::string& robot : robots) {
    EXPECT_TRUE(all_reached(drive(folder, "{map: rooms.yaml, controller: " + GetParam() + ", robot: " + robot +
                                              ", waypoints: [{x: 3, y: -1, yaw: 1.5}, {x: 0, y: 2, yaw: 0}]}")))
        << robot;
  }
}

INSTANTIATE_TEST_SUITE_P(Both, SamplerTour, testing::Values("dwb", "mppi"),
                         [](const auto& which) { return which.param; });

}  // namespace
}  // namespace wend::test
