#include "wend/control/controller.hpp"
#include "wend/control/dwb/dwb.hpp"
#include "wend/control/graceful.hpp"
#include "wend/control/mppi/mppi.hpp"
#include "wend/control/pure_pursuit.hpp"
#include "wend/control/rotation_shim.hpp"
#include "wend/control/stanley.hpp"

namespace wend::control {

ControllerRegistry standard_controllers() {
  ControllerRegistry registry("controller");
  registry.add<Graceful>("nav2_graceful_controller::GracefulController");
  registry.add<RotationShim>(RotationShim::kClassName);
  registry.add<Stanley>("custom_controller::StanleyController");
  registry.add<PurePursuit>("nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController");
  registry.add<Dwb>("dwb_core::DWBLocalPlanner");
  registry.add<Mppi>("nav2_mppi_controller::MPPIController");
  return registry;
}

}  // namespace wend::control
