#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "wend/recordings/recording.hpp"

namespace wend::recordings {

/// One that is left empty is found by its type.
struct BagTopics {
  std::string scan;
  std::string odometry;  // "/tf" takes it from the transforms.
};

/// A ROS 2 bag's scans, each with its lidar's mounting and the odometry at its time.
[[nodiscard]] Result<std::unique_ptr<Recording>> read_bag_scans(const std::filesystem::path& path,
                                                                const BagTopics& topics = {});

}  // namespace wend::recordings
