#pragma once

#include <string>

// Pages of the manual, in Markdown, made from what the code declares.
namespace wend::check {

[[nodiscard]] std::string parameter_reference();
[[nodiscard]] std::string node_reference();

}  // namespace wend::check
