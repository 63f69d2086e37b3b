#include "wend/control/controller.hpp"
#include "wend/control/pure_pursuit.hpp"

namespace wend::control {

ControllerRegistry standard_controllers() {
  ControllerRegistry registry("controller");
  registry.add<PurePursuit>("nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController");
  return registry;
}

}  // namespace wend::control
