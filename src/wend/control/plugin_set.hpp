#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "wend/base/text.hpp"
#include "wend/control/controller.hpp"

namespace wend::control {

/// The plugins of one kind that a server has loaded, by the names of their sections.
template <class Plugin>
class PluginSet {
 public:
  /// `kind` is "controller" or the like, and `where` is the place of the list that names them.
  PluginSet(std::string kind, Location where) : kind_(std::move(kind)), where_(std::move(where)) {}

  /// Loads each name that is not yet here. A class that Wend lacks is refused only when it is asked for.
  void load(const std::vector<std::string>& names, const params::Section& server,
            const params::Registry<Plugin, Context>& registry, const Context& context, std::string_view default_class) {
    for (const std::string& name : names) {
      if (std::ranges::find(names_, name) != names_.end()) continue;
      names_.push_back(name);
      plugins_.push_back(registry.create(server[name], context, default_class));
    }
  }
  /// Lets the names in Nav2's stock trees stand for the plugin, if only one has been loaded so far.
  void alias_only(std::vector<std::string> names) {
    if (names_.size() == 1) aliases_ = std::move(names);
  }

  /// An empty name means the first.
  [[nodiscard]] Result<Plugin*> find(const std::string& name) const {
    if (names_.empty()) return refuse(where_, "no " + kind_ + " is listed");
    std::size_t index = std::ranges::find(names_, name) - names_.begin();
    if (index == names_.size()) {
      if (!name.empty() && std::ranges::find(aliases_, name) == aliases_.end()) {
        return refuse(where_, "there is no " + kind_ + " named '" + name + "', only " + join(names_, ", "),
                      did_you_mean(name, names_));
      }
      index = 0;
    }
    if (!plugins_[index]) return tl::unexpected(plugins_[index].error());
    return plugins_[index]->get();
  }

 private:
  std::string kind_;
  Location where_;
  std::vector<std::string> names_;
  std::vector<Result<std::unique_ptr<Plugin>>> plugins_;
  std::vector<std::string> aliases_;
};

}  // namespace wend::control
