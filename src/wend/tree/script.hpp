#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "wend/tree/expression.hpp"
#include "wend/tree/ports.hpp"

namespace wend::tree {

/// An attribute that holds one of format 4's scripts. A mistake in its text is reported on loading, and one that shows
/// only when it runs stops the tree.
class Script {
 public:
  /// Declares a port that the tree must give.
  Script(Ports& ports, std::string_view name, std::string_view meaning);
  Script(const Ports& ports, const Attribute& attribute);

  void run() const { static_cast<void>(holds()); }
  /// Runs it, and says whether its last statement is true.
  [[nodiscard]] bool holds() const;

 private:
  void compile(const Ports& ports, const Attribute& attribute);

  std::optional<Expression> expression_;
  std::string label_;
  Location where_;
  Context* context_;
};

}  // namespace wend::tree
