#include "wend/costmap/polygon_text.hpp"

#include <fmt/core.h>

#include "wend/base/try.hpp"
#include "wend/base/yaml.hpp"

namespace wend::costmap {
namespace {

constexpr std::size_t kMaxCorners = 256;
constexpr Range kCoordinate{-100, 100};

Result<std::vector<Vec2>> parse_polygon(const std::string& text) {
  WEND_TRY(const Yaml list, parse_yaml(text, ""));
  if (list.kind != Yaml::Kind::kList && list.kind != Yaml::Kind::kNull) return refuse({}, "it is not a list");
  std::vector<double> numbers;
  for (const Yaml& item : list.children) {
    const bool is_pair = item.kind == Yaml::Kind::kList;
    if (is_pair && item.children.size() != 2) return refuse({}, "it has a corner that is not [x, y]");
    for (const Yaml& number : is_pair ? std::span(item.children) : std::span(&item, 1)) {
      const auto value = number.number(kCoordinate);
      if (!value) return refuse({}, fmt::format("it has '{}' where a number from -100 to 100 belongs", number.scalar));
      numbers.push_back(*value);
    }
  }
  if (numbers.size() % 2 != 0) return refuse({}, "it has an x without a y");
  std::vector<Vec2> corners;
  for (std::size_t i = 0; i < numbers.size(); i += 2) corners.push_back({numbers[i], numbers[i + 1]});
  if (corners.empty() || (corners.size() >= 3 && corners.size() <= kMaxCorners)) return corners;
  return refuse({}, fmt::format("it has {} corners, and needs from 3 to {}", corners.size(), kMaxCorners));
}

}  // namespace

std::vector<Vec2> read_polygon(const params::Section& in, std::string_view name, std::string_view meaning) {
  const std::string text = in.text(name, "[]", meaning);
  auto corners = parse_polygon(text);
  if (corners) return std::move(*corners);
  if (text.find("$(") != std::string::npos) {
    in.report(Severity::kNote, name, fmt::format("'{}' is left to a launch file, so it is unset", in.key(name)));
  } else {
    in.report(Severity::kError, name, fmt::format("'{}' is not a polygon: {}", in.key(name), corners.error().message),
              "write it as \"[[0.3, 0.2], [0.3, -0.2], [-0.3, -0.2], [-0.3, 0.2]]\"");
  }
  return {};
}

}  // namespace wend::costmap
