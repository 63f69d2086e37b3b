#pragma once

#include <any>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace wend::tree {

/// One value that nodes share. Numbers and flags are all kept as double, text as std::string, the rest as it is.
class Entry {
 public:
  template <class T>
  void set(T value) {
    if constexpr (std::is_arithmetic_v<T>) {
      edit<double>() = static_cast<double>(value);
    } else if constexpr (std::is_same_v<T, std::any>) {
      value_ = std::move(value);
      ++revision_;
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
      edit<std::string>() = std::move(value);
    } else {
      edit<T>() = std::move(value);
    }
  }

  /// The value to write into, so that its storage is used again. It is made afresh if the entry held another type.
  template <class T>
  T& edit() {
    ++revision_;
    T* held = std::any_cast<T>(&value_);
    return held ? *held : value_.emplace<T>();
  }

  void unset() { set(std::any{}); }

  /// Null if it is unset or holds another type.
  template <class T>
  [[nodiscard]] const T* get() const {
    return std::any_cast<T>(&value_);
  }
  /// The number, or what the text says as one; "true" is 1.
  [[nodiscard]] std::optional<double> number() const;
  /// The text, or the number written out.
  [[nodiscard]] std::optional<std::string> text() const;
  [[nodiscard]] const std::any& value() const { return value_; }
  /// Grows with every write, so that a reader can tell a new path from the last without comparing them.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

 private:
  std::any value_;
  std::uint64_t revision_ = 0;
};

/// The keys that one tree or subtree sees. Nodes look their entries up once, on loading.
class Blackboard {
 public:
  Blackboard() = default;
  /// A subtree's. If it `shares`, each key that does not begin with "_" is its parent's.
  Blackboard(Blackboard& parent, bool shares) : parent_(&parent), shares_(shares) {}
  Blackboard(const Blackboard&) = delete;
  Blackboard& operator=(const Blackboard&) = delete;

  /// Made, unset, if it is new. "@key" is the main tree's. The reference lasts as long as the tree.
  Entry& operator[](std::string_view key);
  /// The entry of this very blackboard, even if it shares the others.
  Entry& own(std::string_view key);
  /// Makes `key` another name for an entry of the parent.
  void remap(std::string_view key, Entry& outer);

 private:
  Blackboard* parent_ = nullptr;
  bool shares_ = false;
  std::map<std::string, Entry, std::less<>> entries_;
  std::map<std::string, Entry*, std::less<>> remapped_;
};

/// The key in "{key}" or "${key}". "{=}" is the key named like the `port`.
[[nodiscard]] std::optional<std::string_view> blackboard_key(std::string_view text, std::string_view port);

}  // namespace wend::tree
