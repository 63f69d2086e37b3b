#include "wend/params/settings.hpp"

#include <fmt/core.h>

#include "wend/base/files.hpp"
#include "wend/base/text.hpp"
#include "wend/base/yaml.hpp"

namespace wend::params {
namespace {

constexpr std::string_view kWildcard = "**";

/// "/robot1/amcl" is "amcl".
std::string node_name(std::string_view written) {
  const std::string_view name = split(written, '/').back();
  return std::string(name == "*" ? kWildcard : name);
}

std::string flow_text(const Yaml& value) {
  if (value.kind != Yaml::Kind::kList) return value.scalar;
  std::vector<std::string> items;
  for (const Yaml& item : value.children) items.push_back(flow_text(item));
  return "[" + join(items, ", ") + "]";
}

}  // namespace

/// Walks a parameter file down to its values.
class Flattener {
 public:
  explicit Flattener(Settings& settings) : settings_(settings) {}

  void add_nodes(const Yaml& parent) {
    for (const Yaml& child : parent.children) {
      if (child.key == "ros__parameters") {
        add_values(node_name(parent.key), child);
      } else if (child.kind == Yaml::Kind::kMap) {
        add_nodes(child);
      }
    }
  }

  void add_values(const std::string& key, const Yaml& value) {
    if (value.kind == Yaml::Kind::kMap) {
      for (const Yaml& child : value.children) add_values(key + "." + child.key, child);
    } else if (value.kind != Yaml::Kind::kNull) {
      Setting setting{flow_text(value), {}, value.kind == Yaml::Kind::kList, value.where, settings_.next_order_++};
      for (const Yaml& item : value.children) setting.items.push_back(flow_text(item));
      settings_.table_[key] = std::move(setting);
    }
  }

 private:
  Settings& settings_;
};

Result<void> Settings::merge_file(const std::filesystem::path& path) {
  return read_text(path).and_then([&](const std::string& yaml) { return merge_text(yaml, path); });
}

Result<void> Settings::merge_text(const std::string& yaml, const std::string& file) {
  return parse_yaml(yaml, file).map([&](const Yaml& root) { Flattener(*this).add_nodes(root); });
}

Result<void> Settings::set(std::string_view key, const std::string& yaml_value, const Location& where) {
  auto value = parse_yaml(yaml_value, where.file);
  if (!value) return refuse(where, fmt::format("the value of '{}' is {}", key, value.error().message));
  value->where = where;
  value->key = key;
  set(*value);
  return {};
}

void Settings::set(const Yaml& value) { Flattener(*this).add_values(value.key, value); }

const Setting* Settings::find(std::string_view key) const {
  const auto lookup = [&](std::string_view name) {
    const auto found = table_.find(name);
    return found == table_.end() ? nullptr : &found->second;
  };
  const Setting* named = lookup(key);
  const Setting* wild = lookup(std::string(kWildcard).append(key.substr(std::min(key.find('.'), key.size()))));
  if (named == nullptr || wild == nullptr) return named != nullptr ? named : wild;
  // Within one file the node's own section wins, as in ROS 2.
  return wild->order > named->order && wild->where.file != named->where.file ? wild : named;
}

}  // namespace wend::params
