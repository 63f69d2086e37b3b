#include "wend/tree/blackboard.hpp"

#include <fmt/core.h>

#include "wend/base/text.hpp"

namespace wend::tree {

std::optional<double> Entry::number() const {
  if (const auto* held = get<double>()) return *held;
  const auto* written = get<std::string>();
  if (!written) return std::nullopt;
  if (const auto flag = parse_flag(trim(*written))) return *flag ? 1.0 : 0.0;
  return parse_number(trim(*written));
}

std::optional<std::string> Entry::text() const {
  if (const auto* held = get<std::string>()) return *held;
  if (const auto* held = get<double>()) return fmt::format("{}", *held);
  return std::nullopt;
}

Entry& Blackboard::operator[](std::string_view key) {
  if (key.starts_with('@')) return parent_ ? (*parent_)[key] : own(key.substr(1));
  if (const auto found = remapped_.find(key); found != remapped_.end()) return *found->second;
  if (shares_ && !key.starts_with('_') && !entries_.contains(key)) return (*parent_)[key];
  return own(key);
}

Entry& Blackboard::own(std::string_view key) {
  const auto found = entries_.find(key);
  return found != entries_.end() ? found->second : entries_[std::string(key)];
}

void Blackboard::remap(std::string_view key, Entry& outer) { remapped_[std::string(key)] = &outer; }

std::optional<std::string_view> blackboard_key(std::string_view text, std::string_view port) {
  text = trim(text);
  if (text == "=" || text == "{=}") return port;
  if (text.starts_with("${")) text.remove_prefix(1);
  if (text.size() < 3 || !text.starts_with('{') || !text.ends_with('}')) return std::nullopt;
  return text.substr(1, text.size() - 2);
}

}  // namespace wend::tree
