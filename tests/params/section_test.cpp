#include "wend/params/section.hpp"

#include <gtest/gtest.h>

#include "wend/params/registry.hpp"

namespace wend::params {
namespace {

Settings settings_of(const std::string& yaml) {
  Settings settings;
  EXPECT_TRUE(settings.merge_text(yaml, "f.yaml")) << yaml;
  return settings;
}

TEST(Settings, EveryFormNamesTheSameKey) {
  for (const char* yaml : {"amcl: {ros__parameters: {a: {b: 3}}}", "amcl: {ros__parameters: {a.b: 3.0}}",
                           "/robot1/amcl: {ros__parameters: {a.b: 3.}}", "/**: {ros__parameters: {a.b: 3}}",
                           "/**/amcl: {ros__parameters: {a.b: 3}}", "/**: {amcl: {ros__parameters: {a.b: 3}}}",
                           "$(var namespace):\n  amcl: {ros__parameters: {a.b: 3}}",
                           "---\n<robot_namespace>/amcl: {ros__parameters: {a.b: 3}}"}) {
    EXPECT_EQ(Section(settings_of(yaml))["amcl"]["a"].integer("b", 0, kAnyNumber, "", ""), 3) << yaml;
  }
}

TEST(Settings, ANodesOwnSectionWinsOverTheWildcardButNotOverALaterFile) {
  Settings settings = settings_of("n: {ros__parameters: {a: own}}\n/**: {ros__parameters: {a: any}}");
  EXPECT_EQ(settings.find("n.a")->text, "own");
  ASSERT_TRUE(settings.merge_text("/**: {ros__parameters: {a: later}}", "g.yaml"));
  EXPECT_EQ(settings.find("n.a")->text, "later");
  EXPECT_TRUE(settings.diagnostics().empty());
}

TEST(Settings, RefusesWhatRosWouldNotLoad) {
  EXPECT_EQ(Settings().merge_text("n:\n  ros_parameters:\n    a: 1", "f").error().where.line, 2);
  EXPECT_EQ(Settings().merge_text("n:\n  ros__parameters:\n    a: 1\n  b: 2", "f").error().where.line, 4);
  EXPECT_FALSE(Settings().merge_text("# nothing", "f"));
  EXPECT_EQ(first_error(settings_of("n:\n  ros__parameters:\n    cut:").diagnostics())->where.line, 3);
}

TEST(Settings, AKeyWrittenTwiceIsReportedAndTheLastCounts) {
  const Settings settings = settings_of("n:\n  ros__parameters:\n    a: 1\n    a: 2");
  EXPECT_EQ(settings.find("n.a")->text, "2");
  EXPECT_EQ(settings.diagnostics().at(0).where.line, 4);
}

TEST(Section, OnePassFindsEveryMistakeAndDeclaresEveryParameter) {
  const Section in = Section(settings_of(R"(n:
  ros__parameters:
    speed: -1
    count: 2.5
    on: yes
    rate: $(var rate)
    old_name: 7
    sources: scan  cloud
)"))["n"];
  EXPECT_EQ(in.number("speed", 0.5, kPositive, "m/s", "How fast."), 0.5);
  EXPECT_EQ(in.integer("count", 1, kPositive, "", ""), 1);
  EXPECT_TRUE(in.flag("on", false, ""));
  EXPECT_EQ(in.number("rate", 20, kPositive, "Hz", ""), 20);
  EXPECT_EQ(in.number("new_name|old_name", 0, kAnyNumber, "", ""), 7);
  EXPECT_EQ(in.texts("sources", {}, ""), (std::vector<std::string>{"scan", "cloud"}));

  std::vector<std::pair<Severity, int>> found;
  for (const Diagnostic& diagnostic : in.diagnostics()) found.emplace_back(diagnostic.severity, diagnostic.where.line);
  EXPECT_EQ(found, (decltype(found){{Severity::kError, 3}, {Severity::kError, 4}, {Severity::kNote, 6}}));
  EXPECT_EQ(in.declarations().at("n.speed").unit, "m/s");
  EXPECT_EQ(in.declarations().at("n.new_name").origin, (Location{"f.yaml", 7}));
}

TEST(Registry, TakesBothSpellingsAndNamesTheNearestClass) {
  Registry<int, int> registry("planner");
  registry.add("pack::Thing", [](const Section& /*in*/, const int& context) { return std::make_unique<int>(context); });
  EXPECT_EQ(*registry.create(Section(), 5, "pack/Thing").value(), 5);
  EXPECT_NE(registry.create(Section(), 5, "pack/Thnig").error().hint.find("pack::Thing"), std::string::npos);
}

}  // namespace
}  // namespace wend::params
