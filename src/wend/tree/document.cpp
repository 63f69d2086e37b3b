#include "wend/tree/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>

#include "wend/base/builtin.hpp"
#include "wend/base/files.hpp"
#include "wend/base/text.hpp"
#include "wend/base/try.hpp"
#include "wend/tree/xml.hpp"

namespace wend::tree {
namespace {

namespace fs = std::filesystem;

std::string value_of(const Element& element, std::string_view name) {
  const Attribute* attribute = element.find(name);
  return attribute ? attribute->value : std::string();
}

/// Beside the including file, or else in the ROS package that the element names.
Result<fs::path> find_include(const Element& include, const fs::path& beside) {
  const fs::path path = value_of(include, "path");
  const std::string package = value_of(include, "ros_pkg");
  if (path.empty()) return refuse(include.where, "<include> has no path");
  std::vector<fs::path> places{beside / path};
  if (!package.empty()) {
    places.push_back(beside / path.filename());
    const char* prefixes = std::getenv("AMENT_PREFIX_PATH");
    for (const std::string_view prefix : split(prefixes ? prefixes : "", ':')) {
      if (!prefix.empty()) places.push_back(fs::path(prefix) / "share" / package / path);
    }
  }
  for (const fs::path& place : places) {
    std::error_code ignored;
    if (builtin_bytes(place) || fs::is_regular_file(place, ignored)) return place.lexically_normal();
  }
  return refuse(
      include.where, fmt::format("the included file '{}' cannot be found", path.string()),
      package.empty() ? "" : fmt::format("put it beside this file, or source the workspace of '{}'", package));
}

/// The trees of a file and of all that it includes.
struct Library {
  std::map<std::string, Element> trees;  // The <BehaviorTree> elements, by ID.
  std::vector<std::string> own;          // Those of the outermost file, in its order.
  std::vector<std::string> modelled;
  std::vector<fs::path> open_files;
  std::set<fs::path> read_files;
  std::size_t bytes = 0;

  Result<void> add_file(Element& root, const fs::path& file) {
    if (root.type != "root")
      return refuse(root.where, fmt::format("a tree's file begins with <root>, not <{}>", root.type));
    open_files.push_back(file.lexically_normal());
    for (const Element& child : root.children) {
      if (child.type == "include") WEND_CHECK(add_include(child, file));
    }
    for (Element& child : root.children) {
      if (child.type == "BehaviorTree") {
        WEND_CHECK(add_tree(std::move(child)));
      } else if (child.type == "TreeNodesModel") {
        for (const Element& model : child.children) modelled.push_back(value_of(model, "ID"));
      }
    }
    open_files.pop_back();
    return {};
  }

  Result<void> add_include(const Element& include, const fs::path& from) {
    WEND_TRY(const fs::path file, find_include(include, from.parent_path()));
    if (std::ranges::count(open_files, file) > 0) {
      return refuse(include.where, fmt::format("'{}' includes itself", file.filename().string()));
    }
    if (!read_files.insert(file).second) return {};
    if (read_files.size() > kMaxIncludes)
      return refuse(include.where, fmt::format("over {} files are included", kMaxIncludes));
    WEND_TRY(const std::string xml, read_text(file));
    bytes += xml.size();
    if (bytes > kMaxExpandedBytes) {
      return refuse(include.where, fmt::format("the included files hold over {} MB", kMaxExpandedBytes >> 20));
    }
    WEND_TRY(Element root, parse_xml(xml, file.string()));
    return add_file(root, file);
  }

  Result<void> add_tree(Element tree) {
    if (tree.children.size() != 1) {
      return refuse(tree.where, fmt::format("a <BehaviorTree> holds one node, but this has {}", tree.children.size()),
                    tree.children.empty() ? "" : "put them in a <Sequence>");
    }
    const std::string id = value_of(tree, "ID");
    if (open_files.size() == 1) own.push_back(id);
    trees.insert_or_assign(id, std::move(tree));
    return {};
  }

  [[nodiscard]] Result<const Element*> find(const std::string& id, const Location& named_at) const {
    if (const auto found = trees.find(id); found != trees.end()) return &found->second.children.front();
    std::vector<std::string> ids;
    for (const auto& tree : trees) ids.push_back(tree.first);
    return refuse(named_at, fmt::format("there is no <BehaviorTree ID=\"{}\">", id), did_you_mean(id, ids));
  }
};

void collect_subtree_ids(const Element& element, std::set<std::string>& ids) {
  if (element.is_subtree()) ids.insert(value_of(element, "ID"));
  for (const Element& child : element.children) collect_subtree_ids(child, ids);
}

/// The one that the file names, or else its first that is no other's subtree.
Result<std::string> main_tree_id(const Element& root, const Library& library) {
  if (const Attribute* named = root.find("main_tree_to_execute")) return named->value;
  if (library.own.empty()) return refuse(root.where, "the file has no <BehaviorTree>");
  std::set<std::string> subtrees;
  for (const auto& tree : library.trees) collect_subtree_ids(tree.second, subtrees);
  const auto outermost =
      std::ranges::find_if(library.own, [&](const std::string& id) { return !subtrees.contains(id); });
  return outermost == library.own.end() ? library.own.front() : *outermost;
}

/// Turns tags into nodes and writes subtrees out, within the limits.
struct Expander {
  const Library& library;
  bool writes_subtrees_out = true;
  std::set<std::string> used;
  std::vector<std::string> open_trees;
  std::size_t nodes = 0;
  std::size_t attributes = 0;
  std::size_t bytes = 0;

  Result<Element> tree(const std::string& id, const Location& named_at, int depth) {
    if (std::ranges::count(open_trees, id) > 0) {
      return refuse(named_at, fmt::format("the tree '{}' holds itself: {} > {}", id, join(open_trees, " > "), id));
    }
    WEND_TRY(const Element* root, library.find(id, named_at));
    used.insert(id);
    open_trees.push_back(id);
    Result<Element> expanded = node(*root, depth);
    open_trees.pop_back();
    return expanded;
  }

  Result<Element> node(const Element& tag, int depth) {
    WEND_CHECK(count(tag, depth));
    const bool generic =
        tag.type == "Action" || tag.type == "Condition" || tag.type == "Decorator" || tag.type == "Control";
    const std::string id = value_of(tag, "ID");
    if (id.empty() && (generic || tag.is_subtree())) return refuse(tag.where, fmt::format("<{}> has no ID", tag.type));

    Element element{generic ? id : tag.type, value_of(tag, "name"), tag.where, tag.attributes, {}};
    std::erase_if(element.attributes, [](const Attribute& each) { return each.name == "name" || each.name == "ID"; });
    if (element.is_subtree() && !tag.children.empty()) {
      return refuse(tag.where, "a <SubTree> has no children of its own", "put them in a <BehaviorTree> with its ID");
    }
    if (element.is_subtree() && writes_subtrees_out) {
      if (element.name.empty()) element.name = id;
      WEND_TRY(element.children.emplace_back(), tree(id, tag.where, depth + 1));
    }
    for (const Element& child : tag.children) {
      WEND_TRY(element.children.emplace_back(), node(child, depth + 1));
    }
    return element;
  }

  Result<void> count(const Element& tag, int depth) {
    attributes += tag.attributes.size();
    bytes += tag.type.size();
    for (const Attribute& attribute : tag.attributes) bytes += attribute.name.size() + attribute.value.size();
    if (depth >= kMaxDepth) return refuse(tag.where, fmt::format("nodes are nested more than {} deep", kMaxDepth));
    if (++nodes <= kMaxNodes && attributes <= kMaxAttributes && bytes <= kMaxExpandedBytes) return {};
    return refuse(tag.where,
                  fmt::format("with its subtrees written out, the tree has over {} nodes, {} attributes or {} MB",
                              kMaxNodes, kMaxAttributes, kMaxExpandedBytes >> 20));
  }
};

}  // namespace

const Attribute* Element::find(std::string_view attribute) const {
  const auto found = std::ranges::find(attributes, attribute, &Attribute::name);
  return found == attributes.end() ? nullptr : &*found;
}

Result<Document> load_document(const fs::path& path) {
  WEND_TRY(const std::string xml, read_text(path));
  return parse_document(xml, path);
}

Result<Document> parse_document(const std::string& xml, const fs::path& file) {
  WEND_TRY(Element root, parse_xml(xml, file.string()));
  Library library;
  WEND_CHECK(library.add_file(root, file));

  const std::string format = value_of(root, "BTCPP_format");
  if (!format.empty() && format != "3" && format != "4") {
    return refuse(root.where, fmt::format("BTCPP_format is '{}', but must be 3 or 4", format));
  }
  Document document{.format = format == "4" ? 4 : 3, .modelled = library.modelled};
  WEND_TRY(document.name, main_tree_id(root, library));
  Expander expander{library};
  WEND_TRY(document.root, expander.tree(document.name, root.where, 0));

  expander.writes_subtrees_out = false;
  for (const std::string& id : library.own) {
    if (expander.used.contains(id)) continue;
    WEND_TRY(document.unused.emplace_back(), expander.tree(id, root.where, 0));
  }
  return document;
}

}  // namespace wend::tree
