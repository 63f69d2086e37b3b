#pragma once

#include <memory>
#include <string>

#include "wend/navigator/nodes/server_action.hpp"

namespace wend::navigator {

/// A leaf that gives the wheels to a manoeuvre until it is done.
class ManeuverAction : public ServerAction {
 public:
  /// `kind` is the name by which a cancel node knows it.
  ManeuverAction(tree::Ports ports, Stack& stack, std::string kind, ErrorFamily family = ErrorFamily::kDriveOnHeading)
      : ServerAction(std::move(ports), stack, family), kind_(std::move(kind)) {}

 protected:
  /// Called on each start, so this is where to read the ports.
  virtual std::unique_ptr<maneuver::Maneuver> make_maneuver() = 0;

 private:
  void start() final { ticket_ = stack().motion.perform(kind_, make_maneuver()); }
  Progress poll() final { return ticket_.outcome() ? Progress(*ticket_.outcome()) : std::nullopt; }
  void on_cancel() final { stack().motion.cancel(ticket_); }

  std::string kind_;
  Ticket<void> ticket_;
};

}  // namespace wend::navigator
