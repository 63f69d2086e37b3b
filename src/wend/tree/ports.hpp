#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wend/base/diagnostic.hpp"
#include "wend/base/range.hpp"
#include "wend/tree/blackboard.hpp"
#include "wend/tree/document.hpp"
#include "wend/tree/status.hpp"

namespace wend::tree {

struct Context;

/// In place of a default, for a port that a tree must give.
inline constexpr std::nullopt_t kRequired = std::nullopt;

/// All that is known of one port, recorded when a node asks for it.
struct PortDeclaration {
  enum class Direction { kInput, kOutput, kIgnored };

  std::string name;  // With its spellings in other releases: "success_count|success_threshold".
  Direction direction = Direction::kInput;
  std::string type;                         // "a number above 0"
  std::optional<std::string> default_text;  // None if it is required; empty if it may be left out.
  std::string unit;
  std::string meaning;
};

/// A kind of value that ports can carry, and how it is written in XML if it can be.
template <class T>
struct PortType {
  std::string_view description;  // "a pose"
  std::optional<T> (*parse)(std::string_view text) = nullptr;
};
inline constexpr PortType<Status> kStatusPort{"SUCCESS, FAILURE, RUNNING or SKIPPED", parse_status};

/// What a port is joined to: an entry of the blackboard, a value written in the tree, or nothing.
struct Binding {
  Entry* entry = nullptr;
  std::optional<std::string> literal;
  bool written = false;  // The tree names the port.
  std::string label;     // FollowPath's path="{path}"
  std::string type;
  Location where;
  Context* context = nullptr;

  void refuse_literal() const;
  /// Stops the tree, because the entry is unset or holds the wrong thing.
  void refuse_entry() const;
};

/// A value that a node reads. Reading copies nothing, and converts only what has changed.
template <class T>
class Input {
 public:
  using Convert = std::function<std::optional<T>(const Entry&)>;

  Input(Binding binding, std::optional<T> fallback, Convert convert)
      : binding_(std::move(binding)), fixed_(std::move(fallback)), convert_(std::move(convert)) {
    if (!binding_.literal) return;
    Entry written;
    written.set(*binding_.literal);
    if (auto value = convert_(written)) {
      fixed_ = std::move(value);
    } else {
      binding_.refuse_literal();
    }
  }

  /// Null if there is no value, or one of the wrong kind. An unset entry gives the default.
  [[nodiscard]] const T* find() const {
    const Entry* entry = binding_.entry;
    if (!entry || !entry->value().has_value()) return fixed_ ? &*fixed_ : nullptr;
    if constexpr (!std::is_arithmetic_v<T>) {
      if (const T* held = entry->get<T>()) return held;
    }
    if (converted_revision_ != entry->revision()) {
      converted_revision_ = entry->revision();
      converted_ = convert_(*entry);
    }
    return converted_ ? &*converted_ : nullptr;
  }

  /// The value. If there is none it is blank, and the tree stops at the end of this tick with the cause.
  [[nodiscard]] const T& operator()() const {
    if (const T* value = find()) return *value;
    binding_.refuse_entry();
    return blank_;
  }

  /// The value, if it is known on loading and never changes.
  [[nodiscard]] const T* constant() const { return binding_.entry ? nullptr : find(); }
  [[nodiscard]] bool written() const { return binding_.written; }
  /// Changes whenever the value may have.
  [[nodiscard]] std::uint64_t revision() const { return binding_.entry ? binding_.entry->revision() : 0; }

 private:
  Binding binding_;
  std::optional<T> fixed_;
  Convert convert_;
  mutable std::optional<T> converted_;
  mutable std::uint64_t converted_revision_ = 0;
  T blank_{};
};

/// Where a node writes. What is written to a port that the tree leaves out is dropped.
template <class T>
class Output {
 public:
  explicit Output(Entry* entry) : entry_(entry) {}

  void set(T value) const {
    if (entry_) entry_->set(std::move(value));
  }
  /// Like set(), but into the storage of the last value.
  void assign(const T& value) const {
    if (entry_) entry_->edit<T>() = value;
  }

 private:
  Entry* entry_;
};

/// One node's attributes. Asking for a port is also what declares it, so one line gives its name, default, range, unit
/// and meaning to the node, to validation and to the reference:
///
///     Input<double> duration_s_ = ports().number("wait_duration", 1.0, kNonNegative, "s", "How long to wait.");
///
/// A value that does not fit is reported as an error, by name and line, and gives the default.
class Ports {
 public:
  Ports(const Element& element, Blackboard& blackboard, Context& context)
      : element_(&element), blackboard_(&blackboard), context_(&context) {}

  Input<double> number(std::string_view name, std::optional<double> fallback, const Range& range, std::string_view unit,
                       std::string_view meaning);
  Input<int> integer(std::string_view name, std::optional<int> fallback, const Range& range, std::string_view unit,
                     std::string_view meaning);
  Input<bool> flag(std::string_view name, std::optional<bool> fallback, std::string_view meaning);
  Input<std::string> text(std::string_view name, std::optional<std::string_view> fallback, std::string_view meaning);

  /// Any other type. The default is written as in a tree, so it may be "{goal}"; an empty one gives no value.
  template <class T>
  Input<T> input(std::string_view name, const PortType<T>& type, std::optional<std::string_view> fallback,
                 std::string_view meaning) {
    return {bind_input(name, type.description, fallback, meaning), std::nullopt,
            [parse = type.parse](const Entry& entry) {
              const auto written = parse ? entry.text() : std::nullopt;
              return written ? parse(*written) : std::nullopt;
            }};
  }

  template <class T>
  Output<T> output(std::string_view name, std::string_view type, std::string_view meaning) {
    return Output<T>(entry(name, PortDeclaration::Direction::kOutput, type, "", meaning));
  }

  /// For a port that names a key, with braces or without. Null if it is left out.
  Entry* entry(std::string_view name, PortDeclaration::Direction direction, std::string_view type,
               std::optional<std::string_view> fallback, std::string_view meaning);

  /// Accepts ports that have no effect here; `names` are parted by "|". A tree that gives one gets a note.
  void ignore(std::string_view names, std::string_view reason);

  /// For what a range cannot say. It points at the port, or at the node if the port is left out.
  void report(Severity severity, std::string_view name, std::string message, std::string hint = {}) const;
  /// For what Wend does not have: a warning to `wend check`, and a reason not to run.
  void lack(std::string_view name, std::string message, std::string hint = {}) const;
  /// Reports the attributes that nothing has asked for.
  void report_unknown() const;

  /// The attribute as written, without declaring it. Null if there is none.
  [[nodiscard]] const Attribute* find(std::string_view name) const;
  [[nodiscard]] const std::vector<PortDeclaration>& declarations() const { return declarations_; }
  [[nodiscard]] const Element& element() const { return *element_; }
  [[nodiscard]] Blackboard& blackboard() const { return *blackboard_; }
  [[nodiscard]] Context& context() const { return *context_; }

 private:
  Binding bind(PortDeclaration declaration);
  Binding bind_input(std::string_view name, std::string_view type, std::optional<std::string_view> fallback,
                     std::string_view meaning);
  [[nodiscard]] Location where(std::string_view name) const;

  const Element* element_;
  Blackboard* blackboard_;
  Context* context_;
  std::vector<PortDeclaration> declarations_;
};

}  // namespace wend::tree
