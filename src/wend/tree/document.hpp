#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "wend/base/diagnostic.hpp"

namespace wend::tree {

inline constexpr int kMaxDepth = 90;  // Of nodes within nodes, subtrees included.
inline constexpr int kMaxIncludes = 100;
// These three count a subtree as often as it is used.
inline constexpr std::size_t kMaxNodes = 20'000;
inline constexpr std::size_t kMaxExpandedBytes = std::size_t{2} << 20;
inline constexpr std::size_t kMaxAttributes = 100'000;

struct Attribute {
  std::string name;
  std::string value;
  int line = 0;
};

/// One node as it was written.
struct Element {
  std::string type;  // "FollowPath", whether that was the tag or the ID of an <Action>.
  std::string name;  // Empty if it was given none. A subtree is named after its tree.
  Location where;
  std::vector<Attribute> attributes;  // All but `name` and `ID`.
  std::vector<Element> children;      // A subtree's only child is the tree that it stands for.

  /// Null if there is none.
  [[nodiscard]] const Attribute* find(std::string_view attribute) const;
  [[nodiscard]] bool is_subtree() const { return type == "SubTree" || type == "SubTreePlus"; }
};

/// A file's main tree, with its includes read and its subtrees written out.
struct Document {
  int format = 3;  // Of BehaviorTree.CPP: 3 or 4.
  std::string name;
  Element root;
  std::vector<Element> unused;        // The file's other trees. Their subtrees are not written out.
  std::vector<std::string> modelled;  // The types that Groot's <TreeNodesModel> describes.
};

[[nodiscard]] Result<Document> load_document(const std::filesystem::path& path);
/// `file` is named in messages, and includes are looked for beside it.
[[nodiscard]] Result<Document> parse_document(const std::string& xml, const std::filesystem::path& file);

}  // namespace wend::tree
