#include <gmock/gmock.h>

#include <algorithm>

#include "support/files.hpp"
#include "support/program.hpp"
#include "wend/grid/map_file.hpp"

namespace wend {
namespace {

using testing::HasSubstr;

const std::string kCube = "<box><size>1 1 1</size></box>";

std::string link_of(const std::string& shape, const std::string& pose = "<pose/>") {
  return "<link name='link'>" + pose + "<collision name='c'><geometry>" + shape + "</geometry></collision></link>";
}

std::string model_at(const std::string& pose, const std::string& inside) {
  return "<model name='thing'><pose>" + pose + "</pose>" + inside + "</model>\n";
}

class FromSdf : public testing::Test {
 protected:
  void SetUp() override {
    const auto companion = std::filesystem::path(test::wend_program()).replace_filename("wend-from-sdf");
    if (!exists(companion)) GTEST_SKIP() << "skipped: built without libsdformat and Assimp";
  }

  void slice_file(const std::filesystem::path& world) {
    finished = test::run_wend({"map", "from-sdf", world, "--out", out()});
    map = grid::load_map(out()).value_or(grid::OccupancyMap{});
  }
  void slice(const std::string& models, const std::string& version = "1.6") {
    slice_file(
        folder.write("worlds/w.sdf", "<sdf version='" + version + "'><world name='w'>\n" + models + "</world></sdf>"));
  }

  [[nodiscard]] std::filesystem::path out() const { return folder.path() / "map.yaml"; }
  [[nodiscard]] int at(double x, double y) const { return map.at({x, y}, 7); }
  [[nodiscard]] double area_m2(std::int8_t value) const { return 0.0025 * std::ranges::count(map.cells, value); }

  test::TempFolder folder;
  test::Finished finished;
  grid::OccupancyMap map;
};

TEST_F(FromSdf, CutsEachShapeAtTheHeight) {
  slice(model_at("2 0 0.5 0 0 0", link_of(kCube)) + model_at("0 2 0.7 0 0 0", link_of(kCube)) +
        model_at("-3 0 0.95 0 0 0", link_of("<sphere><radius>1</radius></sphere>")) +
        model_at("0 -3 0.55 0 1.5708 0", link_of("<cylinder><radius>0.5</radius><length>2</length></cylinder>")));
  ASSERT_EQ(finished.exit_code, 0) << finished.err;
  EXPECT_EQ(finished.err, "");
  EXPECT_THAT((std::array{at(1.49, 0), at(1.51, 0), at(2, 0), at(2.49, 0), at(2.51, 0)}),
              testing::ElementsAre(0, 100, 100, 100, 0));
  EXPECT_EQ(at(0, 1.6), 0) << "this cube is above the lidar";
  // The ball's section has a radius of 0.6 m, and that of the lying drum is 2 m by 0.6 m.
  EXPECT_THAT((std::array{at(-2.42, 0), at(-2.32, 0), at(0.92, -2.72), at(0.92, -2.62)}),
              testing::ElementsAre(100, 0, 100, 0));
}

TEST_F(FromSdf, ComposesNestedAndRelativePoses) {
  const std::string arm = "<frame name='arm'><pose>0 1 0 0 0 0</pose></frame>" +
                          link_of(kCube, "<pose relative_to='arm'>1 0 0 0 0 0</pose>");
  slice(model_at("5 0 0 0 0 1.5707963", model_at("2 0 0 0 0 0", arm)) + "<plugin/><novelty/>", "1.11");
  ASSERT_EQ(finished.exit_code, 0) << finished.err;
  EXPECT_EQ(at(4, 3), 100);
  EXPECT_NEAR(area_m2(grid::kOccupied), 1, 1e-9);
}

TEST_F(FromSdf, StartsFromASavedState) {
  slice(model_at("9 9 0 0 0 0", link_of(kCube)) +
        "<state world_name='w'><model name='thing'><link name='link'><pose>-2 1 0 0 0 0</pose></link></model></state>");
  EXPECT_EQ(at(-2, 1), 100) << finished.err;
  EXPECT_NEAR(area_m2(grid::kOccupied), 1, 1e-9);
}

TEST_F(FromSdf, FindsModelsAndMeshesOnDiskAndNamesTheRest) {
  folder.write("models/fence/model.config", "<model><sdf version='1.5'>fence.sdf</sdf></model>");
  folder.write("models/fence/panel.obj", "v 0 0 0\nv 100 0 0\nv 100 0 100\nv 0 0 100\nf 1 2 3 4\n");
  folder.write("models/fence/fence.sdf",
               "<!-- Licence -->\n<?xml version='1.0'?>\n<sdf version='1.5'>" +
                   model_at("7 7 0 0 0 0",
                            link_of("<mesh><uri>model://fence/panel.obj</uri><scale>0.02 1 0.01</scale></mesh>")) +
                   "</sdf>");
  slice(
      "<include><uri>model://fence</uri><pose>1.02 0 0 0 0 1.5707963</pose></include>\n"
      "<include><uri>https://fuel.invalid/1.0/Owner/models/fence</uri><pose>3 0.02 0 0 0 0</pose></include>\n"
      "<include><uri>model://no_such_shelf</uri></include>\n"
      "<include><uri>https://fuel.invalid/1.0/Owner/models/No Such Table</uri></include>\n" +
      model_at("0 0 0 0 0 0", link_of("<mesh><uri>no_such.dae</uri></mesh>")));
  ASSERT_EQ(finished.exit_code, 0) << finished.err;
  EXPECT_THAT((std::array{at(1.02, 1.9), at(1.02, 2.2), at(4.9, 0.02)}), testing::ElementsAre(100, 0, 100));
  EXPECT_THAT(finished.err, HasSubstr("w.sdf:4: warning: the model 'model://no_such_shelf'"));
  EXPECT_THAT(finished.err, HasSubstr("No Such Table"));
  EXPECT_THAT(finished.err, HasSubstr("the mesh 'no_such.dae'"));
}

TEST_F(FromSdf, KeepsAColladaMeshsUnitAndUpAxis) {
  folder.write("worlds/panel.dae",
               R"(<COLLADA version="1.4.1"><asset><unit meter="0.01"/><up_axis>Z_UP</up_axis></asset>
<library_geometries><geometry id="g"><mesh><source id="p"><float_array id="a" count="9">0 102 0 200 102 0 0 102 30</float_array>
<technique_common><accessor source="#a" count="3" stride="3"><param name="X" type="float"/><param name="Y" type="float"/>
<param name="Z" type="float"/></accessor></technique_common></source><vertices id="v"><input semantic="POSITION" source="#p"/>
</vertices><triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry>
</library_geometries><library_visual_scenes><visual_scene id="s"><node id="n"><instance_geometry url="#g"/></node>
</visual_scene></library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>)");
  slice(model_at("0 0 0 0 0 0", link_of("<mesh><uri>panel.dae</uri></mesh>")));
  EXPECT_THAT((std::array{at(0.9, 1.02), at(1.1, 1.02)}), testing::ElementsAre(100, 0)) << finished.err;
}

TEST_F(FromSdf, WhatWallsCutOffIsUnknown) {
  slice(model_at("0 0 0 0 0 0", link_of("<polyline><point>-2 -2</point><point>2 -2</point><point>2 2</point>"
                                        "<point>-2 2</point><height>1</height></polyline>")));
  EXPECT_THAT((std::array{at(1, 1), at(1.98, 1), at(3, 1)}), testing::ElementsAre(0, 100, -1)) << finished.err;
}

TEST_F(FromSdf, RefusesWithTheCause) {
  folder.write("models/loop/model.sdf",
               "<sdf version='1.6'><model name='m'><include><uri>model://loop</uri></include></model></sdf>");
  const std::vector<std::pair<std::string, std::string>> cases{
      {"<model name='a'>\n<link>\n</model>", "not well-formed"},
      {model_at("${x} 0 0 0 0 0", ""), "w.sdf:2: error: a pose must be numbers"},
      {"<include><uri>model://loop</uri></include>", "include itself"},
      {model_at("0 0 5 0 0 0", link_of(kCube)), "--height"},
      {model_at("0 0 0 0 0 0", link_of("<box><size>1e6 1e6 1</size></box>")), "past the limit"},
      {model_at("0 0 0 0 0 0", link_of("<box><size>one</size></box>")), "libsdformat refuses"}};
  for (const auto& [models, cause] : cases) {
    slice(models);
    EXPECT_EQ(finished.exit_code, 2);
    EXPECT_THAT(finished.err, HasSubstr(cause));
    EXPECT_FALSE(exists(out()));
  }
}

TEST_F(FromSdf, UsersWorldsGiveMapsToDriveIn) {
  WEND_SKIP_WITHOUT_REFERENCE_DATA();
  const std::vector<std::array<std::string, 3>> trips{
      {"mangdangroboticsclub_mini_pupper_ros_mini_pupper_home.world", "0,0,0", "1.6,-0.6"},
      {"sea-bass_turtlebot3_behavior_demos_sim_house.world", "0,0,0", "4,3.5"},
      {"turtlebot_turtlebot4_simulator_maze.sdf", "0,0,0", "-5,-7"}};
  for (const auto& [world, start, goal] : trips) {
    slice_file(test::reference_data() / "data/nav2_files/worlds" / world);
    ASSERT_EQ(finished.exit_code, 0) << finished.err;
    const auto run =
        test::run_wend({"run", "--map", out(), "--start=" + start, "--goal=" + goal, "--out", folder.path() / "run"});
    EXPECT_EQ(run.exit_code, 0) << world << run.out << run.err;
  }
}

}  // namespace
}  // namespace wend
