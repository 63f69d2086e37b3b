#include "support/files.hpp"
#include "support/property.hpp"
#include "tree/rig.hpp"
#include "wend/tree/outline.hpp"

namespace wend::tree {
namespace {

std::string refusal_of_text(const std::string& xml) { return refusal_of(parse_document(xml, "t.xml")); }

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

TEST(Reading, MistakesNameTheLineAndTheLikelyFix) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"<Sequence>\n<AlwaysSuccess/>", "t.xml:2: error: this tag is not closed"},
      {"<Sequence>\n<AlwaysSucces/></Sequence>",
       "t.xml:3: error: Wend has no node 'AlwaysSucces'; did you mean 'AlwaysSuccess'?"},
      {"<inverter><AlwaysSuccess/></inverter>", "did you mean 'Inverter'?"},
      {"<RateController\nhertz='1'><AlwaysSuccess/></RateController>",
       "t.xml:3: error: RateController has no port 'hertz'"},
      {"<RateController hz='-1'><AlwaysSuccess/></RateController>", "hz=\"-1\" must be a number"},
      {"<Repeat num_cycles='1.5'><AlwaysSuccess/></Repeat>", "must be a whole number"},
      {"<Repeat><AlwaysSuccess/></Repeat>", "num_cycles is missing"},
      {"<RecoveryNode><AlwaysSuccess/></RecoveryNode>", "takes 2 children, but has 1"},
      {"<Parallel success_count='2'><AlwaysSuccess/></Parallel>", "waits for 2 children, but has 1"},
      {"<SubTree ID='Mian'/>", "there is no <BehaviorTree ID=\"Mian\">"},
      {"<AlwaysSuccess _skipIf='x =='/>", "t.xml:2: error: in AlwaysSuccess's _skipIf, a value is missing at the end"},
      {"<AlwaysSuccess/><AlwaysSuccess/>", "put them in a <Sequence>"},
  };
  for (const auto& [nodes, words] : cases) EXPECT_TRUE(has_words(refusal_of_text(file_of(nodes)), words));
  EXPECT_TRUE(has_words(refusal_of_text(""), "t.xml:1: error: the file holds no XML"));
  EXPECT_EQ(refusal_of_text(file_of("<Control ID='Sequence'><Action ID='Sleep' msec='3.0'/></Control>")), "");
}

TEST(Reading, AFileCutAnywhereIsRefused) {
  const std::string whole = file_of("<Sequence name='a'><!-- why --><Sleep msec='3'/></Sequence>");
  for (std::size_t size = 0; size < whole.size(); ++size) EXPECT_NE(refusal_of_text(whole.substr(0, size)), "") << size;
}

TEST(Reading, AFileSavedAnotherWayReadsTheSame) {
  const test::TempFolder folder;
  const auto with_name = [](const std::string& name, const std::string& line_end) {
    return "<?xml version='1.0'?>" + line_end + "<root><BehaviorTree>" + line_end + "<Sleep msec='1' name='" + name +
           "'/></BehaviorTree></root>";
  };
  std::string utf16 = "\xFF\xFE";
  for (const char letter : with_name("#", "\r\n"))
    utf16 += letter == '#' ? std::string("\x49\x7B") : std::string{letter, '\0'};
  for (const std::string& bytes :
       {with_name("等", "\n"), "\xEF\xBB\xBF" + with_name("等", "\r\n"), with_name("\xB5\xC8", "\r\n"), utf16}) {
    const Document document = load_document(folder.write("t.xml", bytes)).value();
    EXPECT_EQ(document.root.name, "等");
    EXPECT_EQ(document.root.where.line, 3);
  }
}

TEST(Includes, AreFoundBesideTheFileAndKeepTheirOwnLines) {
  const test::TempFolder folder;
  folder.write("parts/a.xml",
               "<root><include path='b.xml'/><BehaviorTree ID='A'><SubTree ID='B'/></BehaviorTree></root>");
  const auto inner =
      folder.write("parts/b.xml", "<root>\n\n<BehaviorTree ID='B'><AlwaysFailure/></BehaviorTree></root>");
  const auto main = folder.write(
      "t.xml", file_of("<SubTree ID='A'/>", 4, "<include path='parts/a.xml'/><include path='parts/b.xml'/>"));
  Tree tree(load_document(main).value(), Registry());
  EXPECT_EQ(tree.tick(0), Status::kFailure);
  EXPECT_EQ(tree.nodes().back()->element().where, (Location{inner.string(), 3}));

  folder.write("parts/b.xml", "<root><include path='../t.xml'/></root>");
  EXPECT_TRUE(has_words(refusal_of(load_document(main)), "b.xml:1: error: 't.xml' includes itself"));
  folder.write("parts/b.xml", "<root><include ros_pkg='elsewhere' path='c.xml'/></root>");
  EXPECT_TRUE(has_words(refusal_of(load_document(main)), "'c.xml' cannot be found"));
}

TEST(Limits, TreesThatWouldExplodeAreRefused) {
  EXPECT_TRUE(has_words(refusal_of_text(file_of("<SubTree ID='Main'/>")), "holds itself"));
  std::string doubling = "<BehaviorTree ID='T40'><AlwaysSuccess/></BehaviorTree>";
  for (int i = 0; i < 40; ++i) {
    doubling += "<BehaviorTree ID='T" + std::to_string(i) + "'><Sequence>" +
                repeated("<SubTree ID='T" + std::to_string(i + 1) + "'/>", 2) + "</Sequence></BehaviorTree>";
  }
  EXPECT_TRUE(has_words(refusal_of_text(file_of("<SubTree ID='T0'/>", 4, doubling)), "over 20000 nodes"));
  for (const int depth : {95, 5000}) {
    EXPECT_TRUE(has_words(
        refusal_of_text(file_of(repeated("<Inverter>", depth) + "<AlwaysSuccess/>" + repeated("</Inverter>", depth))),
        "more than 90 deep"));
  }
  EXPECT_TRUE(
      has_words(refusal_of_text(file_of("<Sleep " + repeated("a='' ", 100'000) + "/>")), "over 200 attributes"));
  EXPECT_TRUE(has_words(refusal_of_text(file_of("<Script code='" + repeated("(", 5000) + "'/>")), "over 1000 words"));
}

TEST(Limits, ThousandsOfMistakesGiveTheFirstHundred) {
  const Tree tree = tree_of("<Sequence>" + repeated("<Slepe/>\n", 5000) + "</Sequence>");
  ASSERT_EQ(tree.diagnostics().size(), 101U);
  EXPECT_EQ(tree.diagnostics()[99].hint, "did you mean 'Sleep'?");
  EXPECT_TRUE(has_words(tree.diagnostics().back().message, "no more of these"));
}

TEST(Limits, ALoopWithoutEndFailsTheTick) {
  for (const std::string& loop : std::vector<std::string>{
           "<Repeat num_cycles='-1'><AlwaysSuccess/></Repeat>",
           "<RetryUntilSuccessful num_attempts='-1'><AlwaysFailure/></RetryUntilSuccessful>",
           "<RecoveryNode number_of_retries='2000000000'><AlwaysFailure/><AlwaysSuccess/></RecoveryNode>",
           repeated("<Repeat num_cycles='1000'>", 4) + "<AlwaysSuccess/>" + repeated("</Repeat>", 4)}) {
    Tree tree = tree_of(loop, 3);
    EXPECT_EQ(tree.tick(0), Status::kFailure);
    EXPECT_TRUE(has_words(to_string(tree.fault().value()), "t.xml:2: error: the tree loops without end"));
  }
}

/// What the script leaves in `x`, or why it stopped the tree.
std::string result_of(const std::string& script) {
  Tree tree = tree_of("<Script code=\"" + script + "\"/>");
  if (!tree.usable()) return tree.usable().error().message;
  tree.tick(0);
  return tree.fault() ? tree.fault()->message : tree.blackboard()["x"].text().value_or("unset");
}

TEST(Scripts, WorkOutWhatTheySay) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"x := 2 + 3 * 4 - -1", "15"},
      {"x := (2 + 3) * 4 / 8", "2.5"},
      {"x := 10 - 3 - 2", "5"},
      {"x := 1\n x += 2;;", "3"},
      {"x := 1e-1 * 20; x *= 3; x -= 1;", "5"},
      {"x := 0x0F | 0x30 ^ 1", "62"},
      {"x := ~0 &amp; 6", "6"},
      {"y := 5; x := 1 &lt; y &lt; 4", "0"},
      {"y := 'A'; x := y == 'A' ? 'yes' : 'no'", "yes"},
      {"x := 'bay ' .. 4", "bay 4"},
      {"x := true || missing", "1"},
      {"@x := !false", "1"},
      {"y := '3'; x := y + 1", "4"},
  };
  for (const auto& [script, value] : cases) EXPECT_EQ(result_of(script), value) << script;
  EXPECT_TRUE(has_words(result_of("x := y"), "the key 'y' has no value"));
  EXPECT_TRUE(has_words(result_of("x := 1 / 0"), "divided by zero"));
  EXPECT_TRUE(has_words(result_of("3 := 1"), "only a key"));
  EXPECT_TRUE(has_words(result_of("x := 'a'" + repeated("; x += x", 20)), "grows past"));
}

TEST(Scripts, AgreeWithArithmetic) {
  test::for_all([] {
    const int a = test::any_int(-99, 99), b = test::any_int(-99, 99), c = test::any_int(-99, 99);
    const std::string keys =
        "a := " + std::to_string(a) + "; b := " + std::to_string(b) + "; c := " + std::to_string(c);
    return std::stod(result_of(keys + "; x := a - b * c >= c ? a - b - c : -a * b")) ==
           (a - b * c >= c ? a - b - c : -a * b);
  });
}

TEST(Scripts, RunAfterANodeEndsOrIsHalted) {
  Tree tree = tree_of(
      "<Fallback><AlwaysFailure _onSuccess='x := 0' _onFailure='x := 1' _post='x += 10'/>"
      "<Sleep msec='9' _onHalted='x += 100'/></Fallback>");
  tree.tick(0);
  tree.halt();
  EXPECT_EQ(tree.blackboard()["x"].number(), 111);
}

TEST(Drawing, ShowsTheShapeAndKeepsNamesAsText) {
  const Outline nodes = outline(
      tree_of("<Sequence name='&lt;/svg>&amp;'><Inverter><Sleep msec='5'/></Inverter><AlwaysSuccess/></Sequence>"));
  EXPECT_EQ(draw_text(nodes), "Sequence \"</svg>&\"\n├─ Inverter\n│  └─ Sleep  msec=5\n└─ AlwaysSuccess\n");
  EXPECT_TRUE(has_words(draw_svg(nodes), ">&lt;/svg&gt;&amp;</text>"));
}

TEST(Observing, TellsOfEachChangeOfStatusInItsOrder) {
  Tree tree = tree_of("<Timeout msec='1000'><Sleep msec='5000'/></Timeout>");
  std::string changes;
  tree.observe([&](const Node& node, Status before) {
    changes += node.label() + ":" + to_string(before).front() + to_string(node.status()).front() + " ";
  });
  for (const double now_s : {0.0, 0.5, 1.0}) tree.tick(now_s);
  EXPECT_EQ(changes, "Timeout:IR Sleep:IR Sleep:RI Timeout:RF Timeout:FI ");
}

}  // namespace
}  // namespace wend::tree
