#include "wend/worlds/resources.hpp"

#include <charconv>
#include <cstdlib>

#include "wend/base/text.hpp"

namespace wend::worlds {
namespace {

namespace fs = std::filesystem;

bool is_there(const fs::path& path) {
  std::error_code error;
  return fs::exists(path, error);
}

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned code = 0;
    const char* const digits = text.data() + i + 1;
    const bool escaped =
        text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    plain += escaped ? static_cast<char>(code) : text[i];
    if (escaped) i += 2;
  }
  return plain;
}

/// Gazebo keeps each download in a folder that is named by its version's number.
std::optional<fs::path> newest_version(const fs::path& model) {
  std::optional<fs::path> newest;
  const auto number = [](const fs::path& folder) { return parse_number(folder.filename().string()).value_or(0); };
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(model, error)) {
    if (!newest || number(entry.path()) > number(*newest)) newest = entry.path();
  }
  return newest;
}

}  // namespace

Resources::Resources(std::vector<fs::path> folders) : folders_(std::move(folders)) {
  for (const char* variable : {"GZ_SIM_RESOURCE_PATH", "IGN_GAZEBO_RESOURCE_PATH", "GAZEBO_MODEL_PATH", "SDF_PATH"}) {
    const char* const list = std::getenv(variable);
    for (const std::string_view folder : split(list != nullptr ? list : "", ':')) {
      if (!folder.empty()) folders_.emplace_back(folder);
    }
  }
  if (const char* const home = std::getenv("HOME")) {
    folders_.push_back(fs::path(home) / ".gazebo/models");
    fuel_caches_ = {fs::path(home) / ".gz/fuel", fs::path(home) / ".ignition/fuel"};
  }
}

std::optional<fs::path> Resources::find(std::string_view uri, const fs::path& named_in) const {
  const std::size_t scheme_end = uri.find("://");
  const std::string_view name = scheme_end == std::string_view::npos ? uri : uri.substr(scheme_end + 3);
  if (name.empty()) return std::nullopt;
  return uri.starts_with("http") && name != uri ? find_fuel(name, named_in) : search(name, named_in);
}

std::optional<fs::path> Resources::search(const fs::path& name, const fs::path& named_in) const {
  std::vector<fs::path> folders = folders_;
  folders.insert(folders.begin(), named_in.parent_path());
  // A package usually keeps worlds/ beside models/, and a model names its own meshes from the folder above it.
  fs::path above = fs::absolute(named_in).lexically_normal().parent_path();
  for (int level = 0; level < 4; ++level, above = above.parent_path())
    folders.insert(folders.end(), {above, above / "models"});
  for (const fs::path& folder : folders) {
    if (is_there(folder / name)) return folder / name;
  }
  return std::nullopt;
}

/// HOST/1.0/OWNER/models/NAME, and for a mesh /VERSION/files/PATH after that.
std::optional<fs::path> Resources::find_fuel(std::string_view address, const fs::path& named_in) const {
  const std::string plain = percent_decoded(address);
  const std::vector<std::string_view> parts = split(plain, '/');
  if (parts.size() < 5) return std::nullopt;
  fs::path inside;
  for (std::size_t i = 7; i < parts.size(); ++i) inside /= parts[i];
  for (const fs::path& cache : fuel_caches_) {
    const auto model = newest_version(cache / parts[0] / lower_case(parts[2]) / "models" / lower_case(parts[4]));
    if (model && is_there(*model / inside)) return *model / inside;
  }
  return search(parts[4] / inside, named_in);
}

}  // namespace wend::worlds
