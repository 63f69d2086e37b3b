#include "wend/tree/ports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "wend/base/text.hpp"
#include "wend/tree/hints.hpp"

namespace wend::tree {
namespace {

using Direction = PortDeclaration::Direction;

template <class T>
std::optional<std::string> default_text(const std::optional<T>& fallback) {
  if (!fallback) return std::nullopt;
  return fmt::format("{}", *fallback);
}

std::string describe(std::string_view noun, const Range& range) {
  if (std::isinf(range.min) && std::isinf(range.max)) return std::string(noun);
  return fmt::format("{} {}", noun, to_string(range));
}

std::optional<double> number_within(const Entry& entry, const Range& range) {
  const auto* written = entry.get<std::string>();
  const auto value = written ? parse_number(trim(*written)) : entry.number();
  return value && range.contains(*value) ? value : std::nullopt;
}

}  // namespace

void Binding::refuse_literal() const {
  context->diagnostics.push_back({Severity::kError, where, fmt::format("{} must be {}", label, type),
                                  "to read a key of the blackboard, write it in braces"});
  const bool could_be_a_key =
      literal && !literal->empty() && std::isalpha(static_cast<unsigned char>(literal->front()));
  if (!could_be_a_key) context->diagnostics.back().hint.clear();
}

void Binding::refuse_entry() const {
  if (entry && entry->value().has_value()) {
    context->stop(where,
                  fmt::format("{} must be {}, but is {}", label, type, entry->text().value_or("of another type")));
  } else {
    context->stop(where, fmt::format("{} has no value: nothing has written it", label));
  }
}

Input<double> Ports::number(std::string_view name, std::optional<double> fallback, const Range& range,
                            std::string_view unit, std::string_view meaning) {
  return {bind({std::string(name), Direction::kInput, describe("a number", range), default_text(fallback),
                std::string(unit), std::string(meaning)}),
          fallback, [range](const Entry& held) { return number_within(held, range); }};
}

Input<int> Ports::integer(std::string_view name, std::optional<int> fallback, const Range& range, std::string_view unit,
                          std::string_view meaning) {
  return {bind({std::string(name), Direction::kInput, describe("a whole number", range), default_text(fallback),
                std::string(unit), std::string(meaning)}),
          fallback, [range](const Entry& held) -> std::optional<int> {
            const auto value = number_within(held, range);
            if (!value || *value != std::round(*value) || std::abs(*value) > std::numeric_limits<int>::max()) return {};
            return static_cast<int>(*value);
          }};
}

Input<bool> Ports::flag(std::string_view name, std::optional<bool> fallback, std::string_view meaning) {
  return {
      bind({std::string(name), Direction::kInput, "true or false", default_text(fallback), "", std::string(meaning)}),
      fallback, [](const Entry& held) -> std::optional<bool> {
        const auto value = held.number();
        if (value != 0.0 && value != 1.0) return {};
        return value == 1.0;
      }};
}

Input<std::string> Ports::text(std::string_view name, std::optional<std::string_view> fallback,
                               std::string_view meaning) {
  return {bind({std::string(name), Direction::kInput, "text", default_text(fallback), "", std::string(meaning)}),
          default_text(fallback), [](const Entry& held) { return held.text(); }};
}

Entry* Ports::entry(std::string_view name, Direction direction, std::string_view type,
                    std::optional<std::string_view> fallback, std::string_view meaning) {
  const Binding binding = bind_input(name, type, fallback, meaning);
  declarations_.back().direction = direction;
  return binding.literal && !binding.literal->empty() ? &(*blackboard_)[*binding.literal] : binding.entry;
}

void Ports::ignore(std::string_view names, std::string_view reason) {
  for (const std::string_view name : split(names, '|')) {
    declarations_.push_back({std::string(name), Direction::kIgnored, "", "", "", std::string(reason)});
    if (find(name))
      report(Severity::kNote, name, fmt::format("{}'s {} has no effect: {}", element_->type, name, reason));
  }
}

Binding Ports::bind(PortDeclaration declaration) {
  const Attribute* attribute = find(declaration.name);
  Binding binding{.written = attribute != nullptr,
                  .label = fmt::format("{}'s {}", element_->type, split(declaration.name, '|').front()),
                  .type = declaration.type,
                  .where = where(declaration.name),
                  .context = context_};
  if (!attribute) {
    if (!declaration.default_text) {
      report(Severity::kError, declaration.name, binding.label + " is missing", "it must be " + declaration.type);
    }
  } else {
    binding.label = fmt::format("{}'s {}=\"{}\"", element_->type, attribute->name, attribute->value);
    if (const auto key = blackboard_key(attribute->value, attribute->name)) {
      binding.entry = &(*blackboard_)[*key];
    } else if (!attribute->value.empty() || declaration.type == "text" || !declaration.default_text) {
      binding.literal = attribute->value;  // Groot writes every port, and leaves empty those that were not filled in.
    }
  }
  declarations_.push_back(std::move(declaration));
  return binding;
}

Binding Ports::bind_input(std::string_view name, std::string_view type, std::optional<std::string_view> fallback,
                          std::string_view meaning) {
  Binding binding =
      bind({std::string(name), Direction::kInput, std::string(type), default_text(fallback), "", std::string(meaning)});
  if (binding.entry || binding.literal || !fallback || fallback->empty()) return binding;
  if (const auto key = blackboard_key(*fallback, name)) {
    binding.entry = &(*blackboard_)[*key];
  } else {
    binding.literal = *fallback;
  }
  return binding;
}

void Ports::report(Severity severity, std::string_view name, std::string message, std::string hint) const {
  context_->diagnostics.push_back({severity, where(name), std::move(message), std::move(hint)});
}

void Ports::lack(std::string_view name, std::string message, std::string hint) const {
  report(Severity::kWarning, name, std::move(message), std::move(hint));
  if (!context_->lacking) context_->lacking = context_->diagnostics.back();
}

void Ports::report_unknown() const {
  std::vector<std::string> known;
  for (const PortDeclaration& declaration : declarations_) {
    for (const std::string_view spelling : split(declaration.name, '|')) known.emplace_back(spelling);
  }
  for (const Attribute& attribute : element_->attributes) {
    // Names that begin with "_" are the library's own, and Groot's.
    if (attribute.name.starts_with('_') || std::ranges::count(known, attribute.name) > 0) continue;
    std::string hint = hint_at_name(*context_, attribute.name, known);
    if (hint.empty()) hint = known.empty() ? "it has no ports" : "its ports are " + join(known, ", ");
    context_->diagnostics.push_back({Severity::kError,
                                     {element_->where.file, attribute.line},
                                     fmt::format("{} has no port '{}'", element_->type, attribute.name),
                                     std::move(hint)});
  }
}

const Attribute* Ports::find(std::string_view name) const {
  for (const std::string_view spelling : split(name, '|')) {
    if (const Attribute* attribute = element_->find(spelling)) return attribute;
  }
  return nullptr;
}

Location Ports::where(std::string_view name) const {
  const Attribute* attribute = find(name);
  return attribute ? Location{element_->where.file, attribute->line} : element_->where;
}

}  // namespace wend::tree
