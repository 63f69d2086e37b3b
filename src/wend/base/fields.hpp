#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wend/base/yaml.hpp"

namespace wend {

/// Reads a YAML map field by field. Asking for a key is what makes it known, and finish() gives the first mistake, an
/// unknown key included, so the code between reads like a list of the fields.
class Fields {
 public:
  /// `what` is "a waypoint" or the like.
  Fields(const Yaml& map, std::string what) : map_(map), what_(std::move(what)) {}

  /// Null if the key is absent or empty.
  const Yaml* find(std::string_view key);
  std::optional<double> maybe_number(std::string_view key, const Range& range = kAnyNumber);
  /// Required.
  double number(std::string_view key, const Range& range = kAnyNumber);
  /// These leave `value` alone if the key is absent.
  void update(std::string_view key, double& value, const Range& range = kAnyNumber);
  void update(std::string_view key, int& value, const Range& range = kAnyNumber);
  void update(std::string_view key, std::string& value);
  /// The place in `choices` of the key's value, in whatever case it was written.
  std::optional<std::size_t> choice(std::string_view key, const std::vector<std::string>& choices);

  /// Keeps the value, or the mistake.
  template <class T, class Target>
  void take(Result<T> result, Target& target) {
    if (result) target = std::move(*result);
    if (!result) reject(std::move(result.error()));
  }
  void reject(Diagnostic mistake);

  [[nodiscard]] Result<void> finish() const;
  template <class T>
  [[nodiscard]] Result<T> finish(T value) const {
    return finish().map([&] { return std::move(value); });
  }

 private:
  const Yaml& map_;
  std::string what_;
  std::vector<std::string> known_;
  std::optional<Diagnostic> mistake_;
};

}  // namespace wend
