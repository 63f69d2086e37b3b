#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "wend/params/section.hpp"

namespace wend::params {

/// "package/Class" is "package::Class".
[[nodiscard]] std::string canonical_class(std::string_view written);
/// Names the class that Wend lacks, and the nearest that it has.
[[nodiscard]] Diagnostic unknown_class(std::string_view kind, const std::string& written,
                                       const std::vector<std::string>& known, const Location& where);

/// The classes of one kind of plugin, by Nav2's names. A plugin is built from its section and a context.
template <class Plugin, class Context>
class Registry {
 public:
  using Factory = std::function<std::unique_ptr<Plugin>(const Section&, const Context&)>;

  /// `kind` is "controller" or the like.
  explicit Registry(std::string kind) : kind_(std::move(kind)) {}

  void add(std::string_view class_name, Factory factory) {
    factories_[canonical_class(class_name)] = std::move(factory);
  }
  template <class Class>
  void add(std::string_view class_name) {
    add(class_name, [](const Section& in, const Context& context) { return std::make_unique<Class>(in, context); });
  }

  /// Builds the class that the section's `class_key` names. One that Wend lacks is also reported to the section, as a
  /// warning: it is an error only to a run that needs it.
  [[nodiscard]] Result<std::unique_ptr<Plugin>> create(const Section& in, const Context& context,
                                                       std::string_view default_class,
                                                       std::string_view class_key = "plugin") const {
    const std::string written = in.text(class_key, default_class, "The class of this " + kind_ + ".");
    const auto found = factories_.find(canonical_class(written));
    if (found != factories_.end()) return found->second(in, context);
    Diagnostic lacking = unknown_class(kind_, written, class_names(), in.where(class_key));
    in.report(lacking);
    lacking.severity = Severity::kError;
    return tl::unexpected(std::move(lacking));
  }

  [[nodiscard]] std::vector<std::string> class_names() const {
    std::vector<std::string> names;
    names.reserve(factories_.size());
    for (const auto& entry : factories_) names.push_back(entry.first);
    return names;
  }

 private:
  std::string kind_;
  std::map<std::string, Factory> factories_;
};

}  // namespace wend::params
