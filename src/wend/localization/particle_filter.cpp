#include "wend/localization/particle_filter.hpp"

#include <algorithm>
#include <numeric>

#include "wend/localization/motion_model.hpp"

namespace wend::localization {
namespace {

constexpr double kBinM = 0.5;
constexpr double kBinRad = radians(10);
constexpr double kClusterM = 1.5;
constexpr double kClusterRad = 1.0;

std::uint64_t bin_hash(const Pose& pose) {
  const auto bin = [](double value) { return static_cast<std::uint64_t>(std::clamp(value + 1e9, 0.0, 2e9)); };
  const std::uint64_t key = bin(pose.x / kBinM) * 0x9e3779b1 + bin(pose.y / kBinM) * 64 + bin(pose.yaw / kBinRad);
  return key * 0x9e3779b97f4a7c15 >> 32;
}

}  // namespace

ParticleFilter::ParticleFilter(const AmclParams& params, std::shared_ptr<const grid::OccupancyMap> map,
                               const WallDistances& distances, std::uint64_t seed)
    : motion_(params.motion),
      params_(params.filter),
      sensor_(params.sensor, distances),
      map_(std::move(map)),
      random_(seed),
      min_count_(std::max(params_.min_particles, 1)),
      max_count_(std::max<std::size_t>(params_.max_particles, min_count_)),
      bins_(std::bit_ceil(2 * max_count_)) {
  poses_.reserve(max_count_);
  weights_.reserve(max_count_);
  drawn_.reserve(max_count_);
  std::size_t free = 0;
  for (int y = 0; y < map_->frame.height; ++y) {
    const std::int8_t* row = map_->cells.data() + map_->frame.index({0, y});
    free += std::count(row, row + map_->frame.width, grid::kFree);
    free_up_to_row_.push_back(free);
  }
}

void ParticleFilter::reset_weights() { weights_.assign(poses_.size(), 1 / static_cast<double>(poses_.size())); }

void ParticleFilter::gather(const Pose& centre, double position_sigma_m, double heading_sigma_rad) {
  poses_.resize(min_count_);
  for (Pose& pose : poses_) {
    pose = {centre.x + random_.normal(position_sigma_m), centre.y + random_.normal(position_sigma_m),
            wrap_angle(centre.yaw + random_.normal(heading_sigma_rad))};
  }
  reset_weights();
  mode_ = {centre, position_sigma_m, heading_sigma_rad, 1};
  slow_likelihood_ = fast_likelihood_ = 0;
}

void ParticleFilter::scatter() {
  poses_.resize(max_count_);
  for (Pose& pose : poses_) pose = random_free_pose();
  reset_weights();
  mode_.weight = 0;
  slow_likelihood_ = fast_likelihood_ = 0;
}

Pose ParticleFilter::random_free_pose() {
  if (free_up_to_row_.empty() || free_up_to_row_.back() == 0) return mode_.pose;
  const auto row =
      std::upper_bound(free_up_to_row_.begin(), free_up_to_row_.end(), random_.index(free_up_to_row_.back()));
  grid::Cell cell{0, static_cast<int>(row - free_up_to_row_.begin())};
  do {
    cell.x = static_cast<int>(random_.index(map_->frame.width));
  } while ((*map_)[cell] != grid::kFree);
  const Vec2 at = map_->frame.centre_of(cell);
  return {at.x, at.y, random_.uniform(-kPi, kPi)};
}

void ParticleFilter::update(const Pose& step, const Beams& beams, bool known) {
  sample_motion(motion_, step, poses_, random_);
  sensor_.weigh(beams, poses_, mode_.weight > 0.9 && mode_.position_sigma_m < kBinM, weights_);
  if (!beams.all.empty()) normalise();
  const std::size_t bins = fill_bins();
  find_mode();
  if (++updates_since_resampling_ >= params_.resample_interval) resample(known ? min_count_ : count_for(bins));
}

void ParticleFilter::normalise() {
  const double likelihood = std::accumulate(weights_.begin(), weights_.end(), 0.0);
  for (double& weight : weights_) weight /= likelihood;
  if (slow_likelihood_ == 0) slow_likelihood_ = fast_likelihood_ = likelihood;
  slow_likelihood_ += params_.slow_rate * (likelihood - slow_likelihood_);
  fast_likelihood_ += params_.fast_rate * (likelihood - fast_likelihood_);
}

/// Returns how many bins are heavy enough to be likely to keep a particle.
std::size_t ParticleFilter::fill_bins() {
  const double enough = 0.5 / static_cast<double>(poses_.size());
  ++pass_;
  std::size_t heavy = 0;
  double heaviest = -1;
  for (std::uint32_t i = 0; i < poses_.size(); ++i) {
    const std::size_t slot = bin_hash(poses_[i]) & (bins_.size() - 1);
    Bin& bin = bins_[slot];
    if (bin.pass != pass_) bin = {0, i, pass_};
    if (weights_[i] > weights_[bin.member]) bin.member = i;
    heavy += bin.weight < enough && bin.weight + weights_[i] >= enough ? 1 : 0;
    bin.weight += weights_[i];
    if (bin.weight > heaviest) {
      heaviest = bin.weight;
      heaviest_bin_ = slot;
    }
  }
  return heavy;
}

void ParticleFilter::find_mode() {
  const Pose seed = poses_[bins_[heaviest_bin_].member];
  double total = 0;
  Vec2 shift;
  double turn = 0;
  double shift_squared = 0;
  double turn_squared = 0;
  for (std::size_t i = 0; i < poses_.size(); ++i) {
    const Vec2 offset = poses_[i].position() - seed.position();
    const double yaw = wrap_angle(poses_[i].yaw - seed.yaw);
    if (dot(offset, offset) > kClusterM * kClusterM || std::abs(yaw) > kClusterRad) continue;
    total += weights_[i];
    shift = shift + offset * weights_[i];
    turn += yaw * weights_[i];
    shift_squared += dot(offset, offset) * weights_[i];
    turn_squared += yaw * yaw * weights_[i];
  }
  shift = shift * (1 / total);
  turn /= total;
  mode_ = {{seed.x + shift.x, seed.y + shift.y, wrap_angle(seed.yaw + turn)},
           std::sqrt(std::max(0.0, shift_squared / total - dot(shift, shift))),
           std::sqrt(std::max(0.0, turn_squared / total - turn * turn)),
           total};
}

// The Wilson-Hilferty form of the chi-square quantile: equation 7 of Fox's paper.
std::size_t ParticleFilter::count_for(std::size_t bins) const {
  if (bins < 2) return min_count_;
  const auto freedom = static_cast<double>(bins - 1);
  const double spread = 2 / (9 * freedom);
  const double count =
      freedom / (2 * params_.kld_error) * std::pow(1 - spread + std::sqrt(spread) * params_.kld_quantile, 3);
  return static_cast<std::size_t>(std::clamp(count, static_cast<double>(min_count_), static_cast<double>(max_count_)));
}

// One comb of evenly spaced draws, which takes linear time and adds the least noise.
void ParticleFilter::resample(std::size_t count) {
  const bool recovers = params_.slow_rate > 0 && params_.fast_rate > 0 && fast_likelihood_ < slow_likelihood_;
  const double random_share = recovers ? std::min(0.9, 1 - fast_likelihood_ / slow_likelihood_) : 0;
  const auto kept = count - static_cast<std::size_t>(random_share * static_cast<double>(count));
  const double offset = random_.uniform();
  drawn_.clear();
  std::size_t source = 0;
  double passed = weights_[0];
  while (drawn_.size() < kept) {
    const double tooth = (static_cast<double>(drawn_.size()) + offset) / static_cast<double>(kept);
    while (passed < tooth && source + 1 < poses_.size()) passed += weights_[++source];
    drawn_.push_back(poses_[source]);
  }
  while (drawn_.size() < count) drawn_.push_back(random_free_pose());
  if (kept < count) slow_likelihood_ = 0;  // The random particles themselves lower the average.
  poses_.swap(drawn_);
  reset_weights();
  updates_since_resampling_ = 0;
}

}  // namespace wend::localization
