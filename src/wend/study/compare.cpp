#include "wend/study/compare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "wend/base/text.hpp"
#include "wend/base/try.hpp"
#include "wend/study/run_store.hpp"

namespace wend::study {
namespace {

struct Measure {
  const char* name;
  bool more_is_better;
  // The least change that matters is the larger of these.
  double least;
  double least_share;
  bool counts_failures;  // Otherwise it is taken only from runs that reached every goal.
};

constexpr std::array kMeasures{
    Measure{"success_rate", true, 0, 0, true},         Measure{"contacts", false, 0, 0, true},
    Measure{"total_time", false, 0.25, 0.02, false},   Measure{"avg_position_error", false, 0.015, 0.1, false},
    Measure{"avg_yaw_error", false, 0.03, 0.1, false}, Measure{"min_clearance", true, 0.03, 0.1, false},
    Measure{"rms_accel", false, 0.03, 0.15, false}};

using Configurations = std::map<std::string, std::vector<Json>>;

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double variance_of(std::span<const double> values) {
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return values.size() > 1 ? squares / static_cast<double>(values.size() - 1) : 0;
}

/// The 99th percentile of Student's t, from a table and then from the first term of its expansion.
double critical_t(double freedom) {
  constexpr std::array kTable{31.82, 6.965, 4.541, 3.747, 3.365, 3.143, 2.998, 2.896, 2.821, 2.764};
  const auto row = static_cast<std::size_t>(std::max(std::round(freedom), 1.0));
  return row <= kTable.size() ? kTable.at(row - 1) : 2.326 + 4.2 / freedom;
}

Result<Configurations> load_configurations(const std::filesystem::path& given) {
  std::error_code absent;
  const auto folder = std::filesystem::is_regular_file(given, absent) ? given.parent_path() : given;
  if (!std::filesystem::exists(folder / "batch_summary.json", absent)) {
    WEND_TRY(Json result, load_json(folder / "result.json"));
    if (!result["summary"].is_object()) return refuse({folder / "result.json"}, "the file has no summary");
    return Configurations{{"run", {result["summary"]}}};
  }
  WEND_TRY(Json summary, load_json(folder / "batch_summary.json"));
  std::map<std::string, std::set<Json>> values;
  for (Json& run : summary["runs"]) {
    if (!run.is_object() || !run["scenario"].is_string())
      return refuse({folder / "batch_summary.json"}, "the file is damaged");
    if (run["status"] == "pending")
      return refuse({folder}, "the batch is unfinished", "run it again, and it will resume");
    for (const auto& setting : run["settings"].items()) values[setting.key()].insert(setting.value());
  }
  Configurations configurations;
  for (Json& run : summary["runs"]) {
    auto label = run["scenario"].get<std::string>();
    // A key with one value is how a plan names the change that is being compared.
    for (const auto& [key, all] : values) {
      const Json& value = run["settings"][key];
      if (key != "seed" && all.size() > 1 && value.is_string())
        label += fmt::format(", {} {}", key, value.get<std::string>());
    }
    configurations[label].push_back(std::move(run));
  }
  if (configurations.empty()) return refuse({folder}, "the batch has no runs");
  return configurations;
}

std::vector<double> sample_of(const std::vector<Json>& runs, const Measure& measure) {
  std::vector<double> values;
  for (const Json& run : runs) {
    const Json value = run.value(measure.name, Json());
    if (measure.counts_failures || run.value("success_rate", Json()) == 1)
      values.push_back(value.is_number() ? value.get<double>() : 0);
  }
  return values;
}

std::string spread_text(std::span<const double> values) {
  const std::string mean = fmt::format("{:.4g}", mean_of(values));
  return values.size() > 1 ? fmt::format("{} ± {:.2g}", mean, std::sqrt(variance_of(values))) : mean;
}

Change change_in(const Measure& measure, std::span<const double> before, std::span<const double> after) {
  const double gain = (mean_of(after) - mean_of(before)) * (measure.more_is_better ? 1 : -1);
  const double perfect = measure.more_is_better ? 1 : 0;
  // One failure or contact where there was none is no noise.
  if (measure.counts_failures && mean_of(before) == perfect && gain < 0) return Change::kWorse;
  if (!differ(before, after, std::max(measure.least, measure.least_share * mean_of(before)))) return Change::kSame;
  return gain > 0 ? Change::kBetter : Change::kWorse;
}

}  // namespace

bool differ(std::span<const double> before, std::span<const double> after, double least) {
  const double gap = std::abs(mean_of(after) - mean_of(before));
  if (before.size() < after.size()) std::swap(before, after);
  if (before.size() == 1) return gap > 2 * least + 1e-12;
  const auto many = static_cast<double>(before.size());
  const auto few = static_cast<double>(after.size());
  // A single value is taken to scatter as the other side's do.
  const double a = variance_of(before) / many;
  const double b = few > 1 ? variance_of(after) / few : variance_of(before);
  const double freedom = few > 1 && a + b > 0 ? (a + b) * (a + b) / (a * a / (many - 1) + b * b / (few - 1)) : many - 1;
  return gap > least + 1e-12 && gap > critical_t(freedom) * std::sqrt(a + b);
}

Result<std::vector<Finding>> compare(const std::filesystem::path& before, const std::filesystem::path& after) {
  WEND_TRY(const Configurations old_ones, load_configurations(before));
  WEND_TRY(const Configurations new_ones, load_configurations(after));
  std::vector<Finding> findings;
  for (const auto& [label, old_runs] : old_ones) {
    const auto match = old_ones.size() == 1 && new_ones.size() == 1 ? new_ones.begin() : new_ones.find(label);
    if (match == new_ones.end()) {
      findings.push_back({label, "presence", Change::kWorse, "it is missing from the new results"});
      continue;
    }
    for (const Measure& measure : kMeasures) {
      const std::vector<double> was = sample_of(old_runs, measure);
      const std::vector<double> is = sample_of(match->second, measure);
      if (was.empty() || is.empty()) continue;
      findings.push_back(
          {label, measure.name, change_in(measure, was, is), spread_text(was) + " → " + spread_text(is)});
    }
  }
  return findings;
}

std::string junit_xml(const std::vector<Finding>& findings) {
  const auto attribute = [](std::string text) {
    std::erase_if(text, [](unsigned char letter) { return letter < ' '; });  // XML has no way to write these.
    return escape_markup(text);
  };
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n<testsuite name=\"wend compare\" tests=\"{}\" "
      "failures=\"{}\">\n",
      findings.size(), std::ranges::count(findings, Change::kWorse, &Finding::change));
  for (const Finding& finding : findings) {
    xml += fmt::format(R"(  <testcase classname="{}" name="{}">)", attribute(finding.configuration), finding.measure);
    if (finding.change == Change::kWorse) xml += fmt::format(R"(<failure message="{}"/>)", attribute(finding.detail));
    xml += "</testcase>\n";
  }
  return xml + "</testsuite>\n</testsuites>\n";
}

}  // namespace wend::study
