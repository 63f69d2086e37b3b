#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

namespace wend::worlds {

/// Finds the models and meshes that a world names, on disk alone.
class Resources {
 public:
  /// Looks in `folders`, then in those of Gazebo's environment variables, then in its download caches.
  explicit Resources(std::vector<std::filesystem::path> folders);

  /// The file or folder that `uri` names, as written in the file `named_in`.
  [[nodiscard]] std::optional<std::filesystem::path> find(std::string_view uri,
                                                          const std::filesystem::path& named_in) const;

 private:
  [[nodiscard]] std::optional<std::filesystem::path> search(const std::filesystem::path& name,
                                                            const std::filesystem::path& named_in) const;
  [[nodiscard]] std::optional<std::filesystem::path> find_fuel(std::string_view address,
                                                               const std::filesystem::path& named_in) const;

  std::vector<std::filesystem::path> folders_;
  std::vector<std::filesystem::path> fuel_caches_;
};

}  // namespace wend::worlds
