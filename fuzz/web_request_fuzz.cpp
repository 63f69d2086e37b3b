#include <cstdint>
#include <tuple>

#include "wend/web/documents.hpp"
#include "wend/web/gate.hpp"

// Bytes as a request's headers, and as its body, which may be a route to save.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(reinterpret_cast<const char*>(data), size);
  static const wend::web::Gate gate("0.0.0.0", "token");
  std::ignore = gate.turn_away({.headers = {{"host", text}, {"origin", text}}});
  std::ignore = gate.turn_away({.headers = {{"host", "localhost"}, {"cookie", text}}});
  const auto route = wend::web::parse_body(text).and_then(wend::lab::read_route);
  if (route) std::ignore = wend::web::route_text(*route);
  return 0;
}
