#include "wend/tree/trace.hpp"

#include <fstream>
#include <nlohmann/json.hpp>

#include "support/files.hpp"
#include "tree/rig.hpp"

namespace wend::tree {
namespace {

TEST(RecordedTraces, AllMatchBehaviorTreeCpp) {
  WEND_SKIP_WITHOUT_REFERENCE_DATA();
  int cases = 0;
  for (const char* name : {"v3.jsonl", "v4.jsonl"}) {
    std::ifstream file(test::reference_data() / "data/tree_traces" / name);
    for (std::string line; std::getline(file, line); ++cases) {
      const auto recorded = nlohmann::json::parse(line);
      const int halt_after = recorded["halt_after"].is_null() ? 0 : recorded["halt_after"].get<int>();
      const auto steps = trace(parse_document(recorded["xml"], "t.xml").value(), 12, halt_after);
      auto ours = nlohmann::json::array();
      for (const TraceStep& step : steps.value_or(std::vector<TraceStep>{})) {
        ours.push_back({{"status", to_string(step.status)}, {"events", step.events}});
      }
      EXPECT_EQ(ours.dump(), recorded["steps"].dump()) << recorded["id"] << (steps ? "" : to_string(steps.error()));
    }
  }
  EXPECT_EQ(cases, 800);
}

/// Each step as its events and the first letter of its status: "ab:R ~b:S".
std::string story(const std::string& nodes, int steps, int halt_after = 0, int format = 4) {
  const auto traced = trace(parse_document(file_of(nodes, format), "t.xml").value(), steps, halt_after);
  if (!traced) return to_string(traced.error());
  std::string text;
  for (const TraceStep& step : *traced) {
    text += text.empty() ? "" : " ";
    for (const std::string& event : step.events) text += event;
    text += ":" + std::string(to_string(step.status).substr(0, 1));
  }
  return text;
}

std::string stub(const std::string& name, const std::string& letters) {
  return "<Stub name='" + name + "' returns='" + letters + "'/>";
}

TEST(Controls, PipelineKeepsEarlierChildrenGoing) {
  EXPECT_EQ(story("<PipelineSequence>" + stub("a", "RSRR") + stub("b", "RRS") + "</PipelineSequence>", 4),
            "a:R ab:R ab:R ab~a:S");
}

TEST(Controls, RecoveryNodeGivesUpAfterItsRetries) {
  EXPECT_EQ(story("<RecoveryNode number_of_retries='2'>" + stub("a", "F") + stub("b", "S") + "</RecoveryNode>", 1),
            "ababa:F");
}

TEST(Controls, RoundRobinTakesTurnsAndMayStopAtItsEnd) {
  const std::string children = stub("a", "S") + stub("b", "S") + "</RoundRobin>";
  EXPECT_EQ(story("<RoundRobin>" + children, 3), "a:S b:S a:S");
  EXPECT_EQ(story("<RoundRobin wrap_around='false'>" + children, 4), "a:S b:S :F a:S");
}

TEST(Controls, FormatFourYieldsWhereFormatThreeLoops) {
  const std::string repeat = "<Repeat num_cycles='3'>" + stub("a", "S") + "</Repeat>";
  EXPECT_EQ(story(repeat, 1, 0, 3), "aaa:S");
  EXPECT_EQ(story(repeat, 3, 0, 4), "a:R a:R a:S");
  EXPECT_EQ(story("<AsyncFallback>" + stub("a", "F") + stub("b", "S") + "</AsyncFallback>", 2), "a:R b:S");
}

TEST(Controls, NonblockingSequenceTicksPastARunningChild) {
  EXPECT_EQ(story("<NonblockingSequence>" + stub("a", "RS") + stub("b", "S") + "</NonblockingSequence>", 2),
            "ab:R ab:S");
}

TEST(Controls, PersistentSequenceKeepsItsPlaceThroughAHalt) {
  EXPECT_EQ(
      story("<PersistentSequence current_child_idx='{i}'>" + stub("a", "S") + stub("b", "RS") + "</PersistentSequence>",
            3, 1),
      "ab~b:R b:S ab:R");
}

TEST(Controls, TryCatchCleansUpOnlyAfterAFailure) {
  EXPECT_EQ(story("<TryCatch>" + stub("a", "SF") + stub("b", "RS") + "</TryCatch>", 3), "a:S ab:R b:F");
  EXPECT_EQ(story("<TryCatch catch_on_halt='true'>" + stub("a", "R") + stub("b", "S") + "</TryCatch>", 1, 1), "a~ab:R");
}

// A step is 10 ms.
TEST(Timers, GoByTheTimeThatTheyAreGiven) {
  EXPECT_EQ(story("<Timeout msec='20'>" + stub("a", "R") + "</Timeout>", 3), "a:R a:R ~a:F");
  EXPECT_EQ(story("<Delay delay_msec='20'>" + stub("a", "S") + "</Delay>", 3), ":R :R a:S");
  EXPECT_EQ(story("<Sleep msec='10'/>", 2), ":R :S");
  const auto paced = [](const std::string& hz) {
    return "<PipelineSequence><RateController hz='" + hz + "'>" + stub("a", "S") + "</RateController>" +
           stub("b", "R") + "</PipelineSequence>";
  };
  EXPECT_EQ(story(paced("50"), 5), "ab:R b:R ab:R b:R ab:R");
  EXPECT_EQ(story(paced("0"), 3), "ab:R b:R b:R");
}

TEST(Decorators, LoopOverAListAndPreconditionPicksItems) {
  EXPECT_EQ(story("<LoopInt queue='1;2;3' value='{n}'><Precondition if='n != 2' else='SUCCESS'>" + stub("a", "S") +
                      "</Precondition></LoopInt>",
                  4),
            "a:R :R a:R :S");
}

TEST(Decorators, AWatchedKeyFiresOnceForEachWrite) {
  EXPECT_EQ(story("<Sequence><RunOnce><Script code='x := 1'/></RunOnce><SkipUnlessUpdated entry='x'>" + stub("a", "F") +
                      "</SkipUnlessUpdated><AlwaysSuccess/></Sequence>",
                  2),
            "a:F :S");
}

}  // namespace
}  // namespace wend::tree
