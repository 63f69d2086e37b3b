#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "wend/mapping/surfels.hpp"

namespace wend::mapping {

/// The surfels of some scans in one frame. Those that show the same spot from the same side are averaged.
class Submap {
 public:
  Submap();

  void clear();
  void add(std::span<const Surfel> scan, const Pose& robot);

  /// The surfel that `seen` most likely is, or null if none within about 0.3 m faces the same way.
  [[nodiscard]] const Surfel* partner_of(const Surfel& seen) const;
  [[nodiscard]] const Surfels& surfels() const { return surfels_; }

 private:
  struct Link {
    std::int32_t next = -1;  // In the same bucket.
    float sightings = 1;
  };

  void add(const Surfel& seen);

  Surfels surfels_;
  std::vector<Link> links_;
  std::vector<std::int32_t> buckets_;  // A grid that wraps round, and so needs no bounds.
};

}  // namespace wend::mapping
