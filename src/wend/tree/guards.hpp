#pragma once

#include <memory>
#include <optional>

#include "wend/tree/script.hpp"

namespace wend::tree {

/// The scripts that any node may carry to decide whether it runs, and to act on how it ended.
class Guards {
 public:
  /// Null if the node has none.
  [[nodiscard]] static std::unique_ptr<Guards> of(const Ports& ports);

  /// The answer to give instead of ticking a node whose status is `status`, if there is one.
  [[nodiscard]] std::optional<Status> before(Status status) const;
  void after(Status answer) const;
  void halted() const;

 private:
  std::optional<Script> failure_if_, success_if_, skip_if_, while_;
  std::optional<Script> on_success_, on_failure_, on_halted_, post_;
};

}  // namespace wend::tree
