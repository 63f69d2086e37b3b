// Maps each benchmark log. The baseline is the time that the robot took to record it.
#include <benchmark/benchmark.h>

#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "wend/mapping/mapper.hpp"
#include "wend/recordings/recording.hpp"

namespace wend::mapping {
namespace {

std::vector<recordings::RecordedScan> read_log(const std::string& name) {
  std::vector<recordings::RecordedScan> scans;
  const char* data = std::getenv("WEND_REFERENCE_DATA");
  if (data == nullptr) return scans;
  const auto log = recordings::open_recording(std::filesystem::path(data) / "data/slam" / (name + ".clf.xz"));
  for (recordings::RecordedScan scan; log && (*log)->next(scan).value_or(false);) scans.push_back(scan);
  return scans;
}

void map_log(benchmark::State& state, const char* name) {
  const auto scans = read_log(name);
  if (scans.empty()) return state.SkipWithError("skipped: WEND_REFERENCE_DATA does not hold the log");
  for ([[maybe_unused]] auto iteration : state) {
    Mapper mapper({});
    for (const auto& recorded : scans) mapper.update(recorded.scan, recorded.robot_in_odom, recorded.stamp_ns);
    mapper.finish();
    state.counters["nodes"] = static_cast<double>(mapper.graph().nodes.size());
  }
  state.counters["recorded_seconds"] = {scans.back().scan.time_s - scans.front().scan.time_s,
                                        benchmark::Counter::kIsIterationInvariantRate};
}

BENCHMARK_CAPTURE(map_log, intel, "intel")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(map_log, aces, "aces")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(map_log, fr079, "fr079")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(map_log, killian, "mit-killian")->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace wend::mapping
