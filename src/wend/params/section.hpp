#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wend/base/diagnostic.hpp"
#include "wend/base/range.hpp"
#include "wend/params/settings.hpp"

namespace wend::params {

enum class Type { kNumber, kInteger, kFlag, kText, kNumbers, kTexts };

/// All that is known of one parameter, recorded when it is read.
struct Declaration {
  std::vector<std::string> other_keys;  // Its names in other releases of Nav2.
  Type type = Type::kNumber;
  std::string default_text;
  Range range;
  std::vector<std::string> choices;
  std::string unit;
  std::string meaning;
  std::string value_text;          // The value in effect.
  std::optional<Location> origin;  // None for a default.
  bool extension = false;          // Wend's own: Nav2 has no such parameter.
};
using Declarations = std::map<std::string, Declaration, std::less<>>;

/// A handle on the settings under one prefix. Reading a parameter is also what declares it, so one line gives its
/// name, default, range, unit and meaning to validation, `wend params`, the reference and the tuner:
///
///     struct Params {
///       params::Section in;
///       double lookahead_m = in.number("lookahead_dist", 0.6, kPositive, "m", "How far ahead to steer for.");
///     };
///     Params from_file{section};
///     Params defaults{};
///
/// A name may list its spellings in other releases: "max_linear_vel|desired_linear_vel". A value that does not fit
/// gives the default and an error in diagnostics(), so that one pass finds every mistake. Copies share one record.
class Section {
 public:
  explicit Section(Settings settings);
  Section() : Section(Settings{}) {}

  [[nodiscard]] Section operator[](std::string_view name) const;
  /// The same section, for declaring parameters that Nav2 does not have.
  [[nodiscard]] Section extension() const;
  [[nodiscard]] Section root() const;
  [[nodiscard]] const std::string& prefix() const { return prefix_; }
  [[nodiscard]] std::string key(std::string_view name) const;

  double number(std::string_view name, double fallback, const Range& range, std::string_view unit,
                std::string_view meaning) const;
  int integer(std::string_view name, int fallback, const Range& range, std::string_view unit,
              std::string_view meaning) const;
  bool flag(std::string_view name, bool fallback, std::string_view meaning) const;
  std::string text(std::string_view name, std::string_view fallback, std::string_view meaning) const;
  /// One of `choices`, in whatever case it was written.
  std::string choice(std::string_view name, std::string_view fallback, std::vector<std::string> choices,
                     std::string_view meaning) const;
  std::vector<double> numbers(std::string_view name, std::vector<double> fallback, std::string_view unit,
                              std::string_view meaning) const;
  /// A list, or words with spaces between them.
  std::vector<std::string> texts(std::string_view name, std::vector<std::string> fallback,
                                 std::string_view meaning) const;

  /// The setting as written, without declaring it. Null if there is none.
  [[nodiscard]] const Setting* find(std::string_view name) const;
  /// Where the parameter was set; failing that, where its section was.
  [[nodiscard]] Location where(std::string_view name) const;
  /// For what a range cannot say, such as two values that disagree.
  void report(Severity severity, std::string_view name, std::string message, std::string hint = {}) const;
  void report(const Diagnostic& diagnostic) const;

  [[nodiscard]] const Settings& settings() const;
  [[nodiscard]] const Declarations& declarations() const;
  [[nodiscard]] const Diagnostics& diagnostics() const;

 private:
  struct Record;

  /// `parse` gives a setting's value, or what it should have been.
  template <class T, class Parser>
  T read(std::string_view name, T fallback, Declaration declaration, Parser parse) const;

  std::shared_ptr<Record> record_;
  std::string prefix_;
  bool extension_ = false;
};

}  // namespace wend::params
