#include "wend/tree/xml.hpp"

#include <fmt/core.h>
#include <tinyxml2.h>

#include <algorithm>
#include <array>

#include "wend/base/try.hpp"

namespace wend::tree {
namespace {

using namespace std::string_view_literals;

int line_at(std::string_view text, std::size_t offset) {
  return 1 + static_cast<int>(std::ranges::count(text.substr(0, offset), '\n'));
}

/// The parser compares each attribute of a tag with all those before it, so a huge tag must not reach it.
Result<void> check_tag_sizes(std::string_view xml, const std::string& file) {
  constexpr std::array kNotTags{std::pair{"<!--"sv, "-->"sv}, std::pair{"<![CDATA["sv, "]]>"sv},
                                std::pair{"<?"sv, "?>"sv}, std::pair{"<!"sv, ">"sv}};
  std::size_t tags = 0;
  for (std::size_t at = xml.find('<'); at != xml.npos; at = xml.find('<', at)) {
    const auto* other =
        std::ranges::find_if(kNotTags, [&](const auto& marks) { return xml.substr(at).starts_with(marks.first); });
    if (other != kNotTags.end()) {
      at = xml.find(other->second, at + other->first.size());
      continue;
    }
    if (++tags > 2 * kMaxNodes)
      return refuse({file, line_at(xml, at)}, fmt::format("the file has over {} nodes", kMaxNodes));
    for (int values = 0; (at = xml.find_first_of("\"'>", at)) != xml.npos && xml[at] != '>'; ++at) {
      if (++values > kMaxAttributesOfTag) {
        return refuse({file, line_at(xml, at)}, fmt::format("a tag has over {} attributes", kMaxAttributesOfTag));
      }
      at = xml.find(xml[at], at + 1);
      if (at == xml.npos) break;
    }
  }
  return {};
}

std::string explain(tinyxml2::XMLError error) {
  switch (error) {
    case tinyxml2::XML_ERROR_EMPTY_DOCUMENT: return "the file holds no XML";
    case tinyxml2::XML_ERROR_MISMATCHED_ELEMENT: return "this tag is not closed, or is closed by a tag of another name";
    case tinyxml2::XML_ERROR_PARSING_ATTRIBUTE: return "an attribute is repeated, or is not written as name=\"value\"";
    case tinyxml2::XML_ERROR_PARSING_ELEMENT: return "this tag is malformed or cut short";
    case tinyxml2::XML_ERROR_PARSING_COMMENT: return "this comment does not end with -->";
    case tinyxml2::XML_ERROR_PARSING_DECLARATION: return "<?xml ... ?> must be whole, and come before anything else";
    case tinyxml2::XML_ERROR_PARSING_TEXT: return "this text is outside any tag";
    case tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED: return fmt::format("nodes are nested more than {} deep", kMaxDepth);
    default: return "the XML is malformed or cut short: a tag that begins here does not end";
  }
}

Element copy_element(const tinyxml2::XMLElement& source, const std::string& file) {
  Element element{.type = source.Name(), .where = {file, source.GetLineNum()}};
  for (const auto* attribute = source.FirstAttribute(); attribute; attribute = attribute->Next()) {
    element.attributes.push_back({attribute->Name(), attribute->Value(), attribute->GetLineNum()});
  }
  for (const auto* child = source.FirstChildElement(); child; child = child->NextSiblingElement()) {
    element.children.push_back(copy_element(*child, file));
  }
  return element;
}

}  // namespace

Result<Element> parse_xml(const std::string& xml, const std::string& file) {
  WEND_CHECK(check_tag_sizes(xml, file));
  tinyxml2::XMLDocument parsed;
  if (parsed.Parse(xml.c_str()) != tinyxml2::XML_SUCCESS) {
    return refuse({file, std::max(parsed.ErrorLineNum(), 1)}, explain(parsed.ErrorID()));
  }
  const tinyxml2::XMLElement* root = parsed.RootElement();
  if (!root) return refuse({file, 1}, explain(tinyxml2::XML_ERROR_EMPTY_DOCUMENT));
  return copy_element(*root, file);
}

}  // namespace wend::tree
