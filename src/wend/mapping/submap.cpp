#include "wend/mapping/submap.hpp"

#include <algorithm>

namespace wend::mapping {
namespace {

constexpr double kSameSpotM = 0.06;
constexpr double kPartnerReachM = 0.3;
constexpr double kBucketM = 0.25;
constexpr std::uint64_t kBucketsAcross = 128;

std::uint64_t bucket_line(double metres) {
  constexpr double kKeepsPositive = 0x1p40;  // So that the cast rounds down.
  return static_cast<std::int64_t>(metres / kBucketM + kKeepsPositive);
}

std::size_t bucket_at(std::uint64_t column, std::uint64_t row) {
  return row % kBucketsAcross * kBucketsAcross + column % kBucketsAcross;
}

/// The nearest of the surfels within `radius_m` that `suits`, or -1.
template <class Links, class Test>
int nearest_surfel(const Surfels& surfels, const Links& links, const std::vector<std::int32_t>& buckets, Vec2 to,
                   double radius_m, Test suits) {
  int nearest = -1;
  double least = radius_m * radius_m;
  const std::uint64_t left = bucket_line(to.x - radius_m);
  const std::uint64_t right = bucket_line(to.x + radius_m);
  for (auto row = bucket_line(to.y - radius_m), top = bucket_line(to.y + radius_m); row <= top; ++row) {
    for (auto column = left; column <= right; ++column) {
      for (int i = buckets[bucket_at(column, row)]; i >= 0; i = links[i].next) {
        const Vec2 off = surfels[i].at - to;
        if (dot(off, off) < least && suits(surfels[i])) {
          least = dot(off, off);
          nearest = i;
        }
      }
    }
  }
  return nearest;
}

}  // namespace

Submap::Submap() : buckets_(kBucketsAcross * kBucketsAcross, -1) {}

void Submap::clear() {
  surfels_.clear();
  links_.clear();
  std::fill(buckets_.begin(), buckets_.end(), -1);
}

void Submap::add(std::span<const Surfel> scan, const Pose& robot) {
  const Vec2 heading = unit_vector(robot.yaw);
  for (const Surfel& seen : scan) add(seen.placed(robot.position(), heading));
}

void Submap::add(const Surfel& seen) {
  const int twin = nearest_surfel(surfels_, links_, buckets_, seen.at, kSameSpotM, [&](const Surfel& known) {
    return known.flat == seen.flat && dot(known.normal, seen.normal) > (seen.flat ? 0.9 : 0.5);
  });
  if (twin < 0) {
    std::int32_t& first = buckets_[bucket_at(bucket_line(seen.at.x), bucket_line(seen.at.y))];
    links_.push_back({first});
    first = static_cast<std::int32_t>(surfels_.size());
    surfels_.push_back(seen);
    return;
  }
  Surfel& known = surfels_[twin];
  const double share = 1.0 / ++links_[twin].sightings;
  const Vec2 normal = known.normal + (seen.normal - known.normal) * share;
  known.at = known.at + (seen.at - known.at) * share;
  known.normal = normal * (1 / norm(normal));
}

const Surfel* Submap::partner_of(const Surfel& seen) const {
  const auto faces_alike = [&](const Surfel& known) {
    return dot(known.normal, seen.normal) > (known.flat && seen.flat ? 0.7 : -0.2);
  };
  // Most surfels have a partner close by, which is far quicker to find.
  int found = nearest_surfel(surfels_, links_, buckets_, seen.at, 1.2 * kSameSpotM, faces_alike);
  if (found < 0) found = nearest_surfel(surfels_, links_, buckets_, seen.at, kPartnerReachM, faces_alike);
  return found < 0 ? nullptr : &surfels_[found];
}

}  // namespace wend::mapping
