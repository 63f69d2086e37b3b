#pragma once

#include <gtest/gtest.h>

#include <string>

#include "wend/tree/tree.hpp"

namespace wend::tree {

/// A whole file round one tree. The tree begins on line 2.
inline std::string file_of(const std::string& nodes, int format = 4, const std::string& other_trees = "") {
  return "<root BTCPP_format='" + std::to_string(format) + "' main_tree_to_execute='Main'><BehaviorTree ID='Main'>\n" +
         nodes + "</BehaviorTree>" + other_trees + "</root>";
}

inline Tree tree_of(const std::string& nodes, int format = 4, const std::string& other_trees = "") {
  return {parse_document(file_of(nodes, format, other_trees), "t.xml").value(), Registry()};
}

/// Why the file cannot run, or nothing.
inline std::string refusal_of(Result<Document> document) {
  if (!document) return to_string(document.error());
  const Result<void> usable = Tree(std::move(*document), Registry()).usable();
  return usable ? "" : to_string(usable.error());
}

inline testing::AssertionResult has_words(const std::string& text, const std::string& words) {
  if (text.find(words) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "'" << words << "' is not in '" << text << "'";
}

}  // namespace wend::tree
