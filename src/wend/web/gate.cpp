#include "wend/web/gate.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <random>

#include "wend/base/text.hpp"
#include "wend/web/documents.hpp"

namespace wend::web {
namespace {

constexpr std::string_view kCookie = "wend_token=";

bool is_this_computer_alone(std::string_view host) {
  return host == "127.0.0.1" || host == "localhost" || host == "::1";
}

bool is_numeric_address(const std::string& host) {
  in6_addr parsed{};
  return inet_pton(AF_INET, host.c_str(), &parsed) == 1 || inet_pton(AF_INET6, host.c_str(), &parsed) == 1;
}

std::string computer_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? lower_case(name.data()) : "localhost";
}

std::string random_token() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

/// In a time that does not tell how much of a guess was right.
bool is_secret(std::string_view shown, std::string_view secret) {
  if (shown.size() != secret.size()) return false;
  int difference = 0;
  for (std::size_t i = 0; i < secret.size(); ++i) difference |= shown[i] ^ secret[i];
  return difference == 0;
}

}  // namespace

Gate::Gate(const std::string& host, std::string token)
    : host_(lower_case(host)),
      computer_(computer_name()),
      token_(token.empty() && !is_this_computer_alone(host_) ? random_token() : std::move(token)) {}

std::optional<Response> Gate::turn_away(const Request& request) const {
  const std::string host = lower_case(look_up(request.headers, "host"));
  if (!is_own_name(host)) return refusal(403, "the Host header does not name this computer");
  const bool foreign_origin =
      request.headers.contains("origin") && lower_case(look_up(request.headers, "origin")) != "http://" + host;
  // A link to the page may be followed from anywhere.
  const bool foreign_site = request.path != "/" && look_up(request.headers, "sec-fetch-site").ends_with("-site");
  if (foreign_origin || foreign_site) return refusal(403, "the request's Origin is another web page");
  if (token_.empty() || shows_token(request)) return std::nullopt;
  return refusal(401, "the token is missing or wrong; use the whole address that was printed at the start");
}

void Gate::admit(Response& page) const {
  if (!token_.empty()) page.headers["Set-Cookie"] = fmt::format("{}{}; HttpOnly; SameSite=Strict", kCookie, token_);
}

std::string Gate::address(int port) const {
  const bool everywhere = host_ == "0.0.0.0" || host_ == "::";
  const std::string name = host_.find(':') == std::string::npos ? host_ : "[" + host_ + "]";
  const std::string plain = fmt::format("http://{}:{}", everywhere ? computer_ : name, port);
  return token_.empty() ? plain : plain + "/?token=" + token_;
}

// Any port will do, since a tunnel may change it. Another site's name is refused even if it resolves to this computer.
bool Gate::is_own_name(std::string_view host_header) const {
  const std::string name(host_header.starts_with('[') ? host_header.substr(1, host_header.find(']') - 1)
                                                      : host_header.substr(0, host_header.find(':')));
  if (is_this_computer_alone(name)) return true;
  if (is_this_computer_alone(host_)) return false;
  return name == host_ || name == computer_ || name == computer_ + ".local" || is_numeric_address(name);
}

bool Gate::shows_token(const Request& request) const {
  const auto is_own_cookie = [&](std::string_view cookie) {
    return is_secret(trim(cookie), std::string(kCookie) + token_);
  };
  return is_secret(look_up(request.query, "token"), token_) ||
         is_secret(look_up(request.headers, "authorization"), "Bearer " + token_) ||
         std::ranges::any_of(split(look_up(request.headers, "cookie"), ';'), is_own_cookie);
}

}  // namespace wend::web
