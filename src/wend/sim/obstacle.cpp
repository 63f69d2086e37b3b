#include "wend/sim/obstacle.hpp"

namespace wend::sim {

Vec2 Obstacle::centre_at(double time_s) const {
  if (!moves()) return centre;
  double length_m = distance(centre, via.front());
  for (std::size_t i = 1; i < via.size(); ++i) length_m += distance(via[i - 1], via[i]);
  if (length_m == 0) return centre;

  double along_m = std::abs(std::remainder((time_s - from_s) * speed_mps, 2 * length_m));
  Vec2 from = centre;
  for (const Vec2 to : via) {
    const double leg_m = distance(from, to);
    if (along_m < leg_m) return from + (to - from) * (along_m / leg_m);
    along_m -= leg_m;
    from = to;
  }
  return via.back();
}

}  // namespace wend::sim
