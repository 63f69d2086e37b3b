#include "wend/planning/planner.hpp"

namespace wend::planning {

SmootherRegistry standard_smoothers() { return SmootherRegistry("smoother"); }

}  // namespace wend::planning
