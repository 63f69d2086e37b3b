#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "wend/base/diagnostic.hpp"
#include "wend/mapping/mapper_params.hpp"
#include "wend/mapping/pose_graph.hpp"

// The format is described in docs/mapping.md.
namespace wend::mapping {

[[nodiscard]] std::string encode_graph(const PoseGraph& graph);
/// Refuses anything but a whole, undamaged graph. `file` is for messages.
[[nodiscard]] Result<PoseGraph> decode_graph(std::string_view bytes, const std::string& file);
[[nodiscard]] Result<PoseGraph> load_graph(const std::filesystem::path& path);

/// Writes the map as `yaml`, and beside it files of the same name that end in .pgm, .png and .graph.
[[nodiscard]] Result<void> save_map_and_graph(const PoseGraph& graph, const MapperParams& params,
                                              const std::filesystem::path& yaml);

}  // namespace wend::mapping
