#pragma once

#include <string>

#include "wend/tree/document.hpp"

namespace wend::tree {

inline constexpr int kMaxAttributesOfTag = 200;

/// The outermost element of an XML text, just as written: each `type` is a tag, and every attribute is kept.
[[nodiscard]] Result<Element> parse_xml(const std::string& xml, const std::string& file);

}  // namespace wend::tree
