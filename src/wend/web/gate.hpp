#pragma once

#include <optional>
#include <string>

#include "wend/web/http.hpp"

namespace wend::web {

/// Decides who may use the cockpit. Other web pages never may; other computers need the token.
class Gate {
 public:
  /// `host` is what the server listens on. Beyond 127.0.0.1, an empty token is replaced by a random one.
  Gate(const std::string& host, std::string token);

  /// None if the request may pass.
  [[nodiscard]] std::optional<Response> turn_away(const Request& request) const;
  /// Has the browser that opened the page show the token from then on.
  void admit(Response& page) const;
  /// What to open in a browser.
  [[nodiscard]] std::string address(int port) const;

 private:
  [[nodiscard]] bool is_own_name(std::string_view host_header) const;
  [[nodiscard]] bool shows_token(const Request& request) const;

  std::string host_;
  std::string computer_;
  std::string token_;
};

}  // namespace wend::web
