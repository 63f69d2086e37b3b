#include "wend/worlds/outline.hpp"

#include <fmt/core.h>
#include <tinyxml2.h>

#include <algorithm>
#include <set>

#include "wend/base/files.hpp"
#include "wend/base/text.hpp"
#include "wend/base/try.hpp"

namespace wend::worlds {
namespace {

using Element = tinyxml2::XMLElement;
using Path = std::filesystem::path;

std::vector<const Element*> children_of(const Element& parent, const char* tag = nullptr) {
  std::vector<const Element*> children;
  for (const Element* child = parent.FirstChildElement(tag); child != nullptr; child = child->NextSiblingElement(tag)) {
    children.push_back(child);
  }
  return children;
}

std::string text_in(const Element& parent, const char* tag) {
  const Element* const child = parent.FirstChildElement(tag);
  return std::string(trim(child != nullptr && child->GetText() != nullptr ? child->GetText() : ""));
}

/// Names in older files may hold the separator of scopes, which newer ones forbid.
std::string name_of(const Element& element) {
  std::string name = element.Attribute("name") != nullptr ? element.Attribute("name") : "unnamed";
  std::ranges::replace(name, ':', '.');
  return name == "world" ? "world_" : name;
}

bool is_one_of(std::string_view tag, std::initializer_list<std::string_view> tags) {
  return std::ranges::find(tags, tag) != tags.end();
}

/// Models stay together if the pose of any is relative to another's.
std::vector<std::string> print_in_batches(const Element& world) {
  constexpr std::size_t kBatchBytes = 8000;
  const std::vector<const Element*> parts = children_of(world);
  const bool related = std::ranges::any_of(parts, [](const Element* part) {
    const Element* const pose = part->FirstChildElement("pose");
    const char* const frame = pose != nullptr ? pose->Attribute("relative_to") : nullptr;
    return part->Attribute("attached_to") != nullptr || (frame != nullptr && !is_one_of(frame, {"", "world"}));
  });
  std::vector<std::string> texts;
  for (const Element* part : parts) {
    if (std::string_view(part->Name()) == "joint" && !related) continue;
    if (texts.empty() || (!related && texts.back().size() > kBatchBytes)) texts.emplace_back();
    tinyxml2::XMLPrinter printer(nullptr, true);
    part->Accept(&printer);
    texts.back() += printer.CStr();
  }
  for (std::string& text : texts) text = fmt::format("<sdf version='1.9'><world name='outline'>{}</world></sdf>", text);
  return texts;
}

class OutlineWriter {
 public:
  OutlineWriter(const Resources& resources, Diagnostics& warnings) : resources_(resources), warnings_(warnings) {}

  Result<Outline> write(const Path& file) {
    WEND_TRY(const Element* root, load(file));
    const Element* const world = root->FirstChildElement("world");
    if (world == nullptr && root->FirstChildElement("model") == nullptr) {
      return refuse({file.string(), root->GetLineNum()}, "this file holds neither a <world> nor a <model>");
    }
    Element* const out = out_.NewElement("world");
    WEND_CHECK(copy_parts(world != nullptr ? *world : *root, {file}, *out));
    outline_.sdf_texts = print_in_batches(*out);
    return std::move(outline_);
  }

 private:
  struct Place {
    Path file;
    int depth = 0;

    [[nodiscard]] Location of(const Element& element) const { return {file.string(), element.GetLineNum()}; }
  };

  Result<const Element*> load(const Path& file) {
    const auto [entry, is_new] = documents_.try_emplace(file);
    tinyxml2::XMLDocument& document = entry->second;
    if (is_new) {
      WEND_TRY(std::string text, read_text(file, kMaxWorldBytes));
      // Many models put a comment before their declaration, which tinyxml2 would refuse.
      if (const std::size_t at = text.find("<?xml "), end = text.find("?>", at); end != std::string::npos) {
        text.erase(at, end + 2 - at);
      }
      document.Parse(text.c_str(), text.size());
    }
    if (document.RootElement() != nullptr && !document.Error()) return document.RootElement();
    return refuse({file.string(), document.ErrorLineNum()},
                  fmt::format("this is not well-formed XML ({})", document.ErrorName()));
  }

  /// The children of a world, a model or a link.
  Result<void> copy_parts(const Element& from, Place place, Element& to) {
    if (++place.depth > kMaxWorldDepth) {
      return refuse(place.of(from), fmt::format("models nest more than {} deep", kMaxWorldDepth),
                    "does one include itself?");
    }
    std::set<std::string> names;
    for (const Element* child : children_of(from)) {
      const std::string_view tag = child->Name();
      Element* added = nullptr;
      if (tag == "include") {
        WEND_TRY(added, copy_included(*child, place, to));
      } else if (is_wanted(*child, from)) {
        WEND_TRY(added, copy_part(*child, place, to));
      } else if (tag == "state") {
        keep_saved_poses(*child, "");
      } else if (tag == "population") {
        warn(place.of(*child), fmt::format("the population '{}' is left out", name_of(*child)));
      }
      if (added == nullptr) continue;
      std::string name = name_of(*added);
      if (!names.insert(name).second) name += fmt::format(" {}", elements_);
      added->SetAttribute("name", name.c_str());
    }
    return {};
  }

  /// A link is seen by its collision shapes, or by its visual ones if it has no others.
  static bool is_wanted(const Element& part, const Element& parent) {
    const std::string_view tag = part.Name();
    if (tag == "visual") return parent.FirstChildElement("collision") == nullptr;
    if (tag != "joint" && tag != "frame") return is_one_of(tag, {"model", "link", "collision"});
    // Before version 1.7, no pose depends on these.
    const char* const version = part.GetDocument()->RootElement()->Attribute("version");
    return version != nullptr && !is_one_of(version, {"1.2", "1.3", "1.4", "1.5", "1.6"});
  }

  Result<Element*> copy_part(const Element& from, const Place& place, Element& parent) {
    if (++elements_ > kMaxWorldElements) {
      return refuse(place.of(from), fmt::format("the world is past the limit of {} parts", kMaxWorldElements));
    }
    const std::string_view tag = from.Name();
    Element* const to = parent.InsertNewChildElement(tag == "visual" ? "collision" : from.Name());
    to->SetAttribute("name", name_of(from).c_str());
    for (const char* attribute : {"attached_to", "placement_frame"}) {
      if (from.Attribute(attribute) != nullptr) to->SetAttribute(attribute, from.Attribute(attribute));
    }
    WEND_CHECK(copy_pose(from, place, *to));
    if (tag == "model") to->InsertNewChildElement("static")->SetText("true");  // Only such a model may have no link.
    if (tag == "joint") {
      to->SetAttribute("type", "fixed");
      for (const char* end : {"parent", "child"}) to->InsertNewChildElement(end)->SetText(text_in(from, end).c_str());
    }
    if (is_one_of(tag, {"collision", "visual"}) && !copy_geometry(from, place, *to)) {
      parent.DeleteChild(to);
      return nullptr;
    }
    if (is_one_of(tag, {"model", "link"})) WEND_CHECK(copy_parts(from, place, *to));
    return to;
  }

  Result<void> copy_pose(const Element& from, const Place& place, Element& to) {
    const Element* const pose = from.FirstChildElement("pose");
    if (pose == nullptr) return {};
    const std::string text = text_in(from, "pose");
    if (text.find_first_not_of("0123456789+-.eE \t\n") != std::string::npos) {
      return refuse(place.of(*pose), fmt::format("a pose must be numbers, but is '{}'", text),
                    text.find('$') != std::string::npos ? "run the file through xacro first" : "");
    }
    if (Element* const earlier = to.FirstChildElement("pose")) to.DeleteChild(earlier);
    to.InsertEndChild(pose->DeepClone(&out_))->ToElement()->DeleteAttribute("frame");
    return {};
  }

  bool copy_geometry(const Element& from, const Place& place, Element& to) {
    const Element* const geometry = from.FirstChildElement("geometry");
    const Element* const shape = geometry != nullptr ? geometry->FirstChildElement() : nullptr;
    if (shape == nullptr || std::string_view(shape->Name()) == "empty") return false;
    if (!is_one_of(shape->Name(), {"box", "cylinder", "sphere", "capsule", "ellipsoid", "plane", "polyline", "mesh"})) {
      warn(place.of(*shape), fmt::format("a <{}> cannot be sliced, and is left out", shape->Name()));
      return false;
    }
    Element* const mesh = to.InsertEndChild(geometry->DeepClone(&out_))->FirstChildElement("mesh");
    if (mesh == nullptr) return true;
    const auto file = find("mesh", *shape, place);
    if (file) mesh->FirstChildElement("uri")->SetText(std::filesystem::absolute(*file).c_str());
    return file.has_value();
  }

  Result<Element*> copy_included(const Element& include, const Place& place, Element& parent) {
    const auto found = find("model", include, place);
    if (!found) return add_stand_in(include, place, parent);
    const Path file = model_file(*found);
    WEND_TRY(const Element* root, load(file));
    const Element* const model = root->FirstChildElement("model");
    if (std::string_view(root->Name()) != "sdf")
      warn(place.of(include), fmt::format("'{}' is not SDF, and is left out", file.string()));
    if (model == nullptr) return nullptr;
    WEND_TRY(Element* const to, copy_part(*model, {file, place.depth}, parent));
    for (const char* tag : {"name", "placement_frame"}) {
      if (!text_in(include, tag).empty()) to->SetAttribute(tag, text_in(include, tag).c_str());
    }
    WEND_CHECK(copy_pose(include, place, *to));
    return to;
  }

  /// An empty model where a missing one would be, since other poses may be relative to it.
  Result<Element*> add_stand_in(const Element& include, const Place& place, Element& parent) {
    ++elements_;
    Element* const to = parent.InsertNewChildElement("model");
    if (!text_in(include, "name").empty()) to->SetAttribute("name", text_in(include, "name").c_str());
    to->InsertNewChildElement("static")->SetText("true");
    WEND_CHECK(copy_pose(include, place, *to));
    return to;
  }

  /// A model's folder names its file in model.config, the newest version last.
  Path model_file(const Path& found) {
    std::error_code error;
    if (!std::filesystem::is_directory(found, error)) return found;
    const auto config = load(found / "model.config");
    const Element* const sdf = config ? (*config)->LastChildElement("sdf") : nullptr;
    return found / (sdf != nullptr && sdf->GetText() != nullptr ? trim(sdf->GetText()) : "model.sdf");
  }

  std::optional<Path> find(std::string_view what, const Element& holder, const Place& place) {
    const std::string uri = text_in(holder, "uri");
    auto found = resources_.find(uri, place.file);
    if (!found && missing_.insert(uri).second) {
      warn(place.of(holder), fmt::format("the {} '{}' was not found, and is not on the map", what, uri),
           "name the folder that holds it with --models; nothing is downloaded");
    }
    return found;
  }

  void keep_saved_poses(const Element& state, const std::string& scope) {
    for (const Element* model : children_of(state, "model")) keep_saved_poses(*model, scope + name_of(*model) + "::");
    for (const Element* link : children_of(state, "link")) {
      if (!text_in(*link, "pose").empty()) outline_.saved_link_poses[scope + name_of(*link)] = text_in(*link, "pose");
    }
  }

  void warn(Location where, std::string message, std::string hint = {}) {
    Diagnostic warning{Severity::kWarning, std::move(where), std::move(message), std::move(hint)};
    if (std::ranges::find(warnings_, warning) == warnings_.end()) warnings_.push_back(std::move(warning));
  }

  const Resources& resources_;
  Diagnostics& warnings_;
  std::map<Path, tinyxml2::XMLDocument> documents_;
  std::set<std::string> missing_;
  tinyxml2::XMLDocument out_;
  Outline outline_;
  int elements_ = 0;
};

}  // namespace

Result<Outline> read_outline(const Path& world, const Resources& resources, Diagnostics& warnings) {
  return OutlineWriter(resources, warnings).write(world);
}

}  // namespace wend::worlds
