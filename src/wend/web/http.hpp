#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "wend/base/diagnostic.hpp"

// All that Wend needs of HTTP, so that only one source includes the library.
namespace wend::web {

inline constexpr std::size_t kMaxBodyBytes = std::size_t{1} << 20;

using Table = std::map<std::string, std::string, std::less<>>;

/// Empty if the table lacks the name.
[[nodiscard]] inline std::string_view look_up(const Table& table, std::string_view name) {
  const auto found = table.find(name);
  return found == table.end() ? std::string_view() : found->second;
}

struct Request {
  std::string method;
  std::string path;
  Table query;
  Table headers;  // Their names are in lower case.
  std::string body;
};

struct Response {
  int status = 200;
  std::string body = "{}";
  std::string type = "application/json";
  Table headers;
};

/// Answers requests on threads of its own for as long as it lasts.
class HttpServer {
 public:
  using Handler = std::function<Response(const Request&)>;

  /// Port 0 picks a free one.
  [[nodiscard]] static Result<HttpServer> listen(const std::string& host, int port, const Handler& handler);
  HttpServer(HttpServer&&) noexcept;
  HttpServer& operator=(HttpServer&&) = delete;
  ~HttpServer();

  [[nodiscard]] int port() const;

 private:
  struct State;
  HttpServer();

  std::unique_ptr<State> state_;
};

/// Posts JSON to the cockpit whose address is as `wend serve` prints it. Gives the body of a success.
[[nodiscard]] Result<std::string> post(const std::string& address, const std::string& path, const std::string& json);

}  // namespace wend::web
