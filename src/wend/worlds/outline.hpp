#pragma once

#include <map>
#include <string>

#include "wend/base/diagnostic.hpp"
#include "wend/worlds/resources.hpp"

namespace wend::worlds {

inline constexpr std::size_t kMaxWorldBytes = std::size_t{16} << 20;
inline constexpr int kMaxWorldDepth = 64;
inline constexpr int kMaxWorldElements = 20'000;  // Models, links and shapes, after includes are expanded.

/// A world with nothing but its shapes and their poses, in SDF that names no other model. libsdformat would
/// refuse a whole world for a missing model, a newer version or a mistake in a plugin, none of which matters to a map.
struct Outline {
  /// A few models each, since libsdformat takes a megabyte for every part. Meshes are named by their paths on disk.
  std::vector<std::string> sdf_texts;
  /// Where Gazebo Classic last saw each link, in the world's frame, by "model::link". It starts from these.
  std::map<std::string, std::string> saved_link_poses;
};

/// Each model or mesh that cannot be found is left out, and named in `warnings`.
[[nodiscard]] Result<Outline> read_outline(const std::filesystem::path& world, const Resources& resources,
                                           Diagnostics& warnings);

}  // namespace wend::worlds
