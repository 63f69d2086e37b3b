#include "harness.hpp"

namespace wend::test {
namespace {

/// Ten walkers who pace across the robot's way.
std::string crowd() {
  std::string text = "obstacles:\n";
  for (int i = 0; i < 10; ++i) {
    const std::string side = i % 2 == 0 ? "" : "-";
    text += "- {x: " + std::to_string(2 + 1.6 * i) + ", y: " + side + std::to_string(2.5 + 0.4 * (i % 4)) +
            ", radius: 0.25, speed: " + std::to_string(0.5 + 0.1 * (i * 3 % 8)) + ", via: [[" +
            std::to_string(2.5 + 1.5 * i) + ", " + (side.empty() ? "-4" : "4") + "]]}\n";
  }
  return text;
}

lab::Record cross_hall(const std::string& more) {
  const TempFolder folder;
  write_room(folder, "hall", {-2, -5, 21, 5});
  return drive(folder, "map: hall.yaml\nstart: {x: 0, y: 0, yaw: 0}\nwaypoints: [{x: 19, y: 0}]\n" + more);
}

TEST(People, AreNotTouchedAndCostLittleTime) {
  const double empty_s = cross_hall("").results[0].time_s;
  for (const std::string seed : {"1", "2", "3"}) {
    const lab::Record record = cross_hall(crowd() + "seed: " + seed);
    EXPECT_TRUE(all_reached(record));
    EXPECT_LT(record.results[0].time_s, 1.3 * empty_s);
  }
}

TEST(People, AreTouchedWithoutPrediction) {
  EXPECT_TRUE(cross_hall(crowd() + "set: {wend.predict_movers: false}").results[0].contact);
}

TEST(People, AreGivenWayToByEveryController) {
  for (const std::string controller : {"stanley", "graceful", "dwb", "mppi"}) {
    EXPECT_TRUE(all_reached(cross_hall(crowd() + "controller: " + controller))) << controller;
  }
}

TEST(People, WhoComeHeadOnAreNotDrivenInto) {
  const std::string walker = "obstacles: [{x: 14, y: 0, radius: 0.25, speed: 0.8, via: [[-1, 0]]}]\n";
  for (const std::string more : {"controller: rpp", "controller: mppi\nset: {controller_server.sidestep: false}"}) {
    const lab::Record record = cross_hall(walker + more);
    EXPECT_TRUE(all_reached(record)) << more;
  }
}

}  // namespace
}  // namespace wend::test
