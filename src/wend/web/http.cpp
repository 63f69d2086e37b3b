#include "wend/web/http.hpp"

#include <fmt/core.h>
#include <httplib.h>

#include <thread>

#include "wend/base/text.hpp"
#include "wend/web/documents.hpp"

namespace wend::web {
namespace {

constexpr std::size_t kThreads = 64;                      // An open connection keeps one, and a page opens a few.
constexpr std::size_t kMostSkipped = 64 * kMaxBodyBytes;  // A client that is still sending cannot read a refusal.

/// A body of known length from a provider is not compressed, which would cost more than all the rest.
void send(Response response, httplib::Response& out) {
  out.status = response.status;
  for (const auto& [name, value] : response.headers) out.set_header(name.c_str(), value);  // NOLINT(*-cstr): for 0.10
  // After a refusal the connection ends, so that an unread body is never taken for the next request.
  const bool goes_on = response.status < 400;
  if (!goes_on) out.set_header("Connection", "close");
  const std::size_t size = response.body.size();
  out.set_content_provider(
      size, response.type.c_str(),  // NOLINT(*-cstr): for 0.10
      [body = std::move(response.body), goes_on](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        if (offset >= body.size()) return false;
        sink.write(&body[offset], std::min(length, body.size() - offset));
        return goes_on;
      });
}

Request head_of(const httplib::Request& in) {
  Request request{.method = in.method, .path = in.path, .query = {in.params.begin(), in.params.end()}};
  for (const auto& [name, value] : in.headers) request.headers.emplace(lower_case(name), value);
  return request;
}

Response answer_post(const httplib::Request& in, const httplib::ContentReader& read,
                     const HttpServer::Handler& handler) {
  Request request = head_of(in);
  std::size_t size = 0;
  const auto keep = [&](const char* bytes, std::size_t count) {
    size += count;
    if (size <= kMaxBodyBytes) request.body.append(bytes, count);
    return size <= kMostSkipped;
  };
  const bool has_body = in.has_header("Content-Length") || in.has_header("Transfer-Encoding");
  const bool whole = !has_body || in.is_multipart_form_data() || read(keep);
  if (size > kMaxBodyBytes) return refusal(413, fmt::format("a body may have {} bytes at most", kMaxBodyBytes));
  return whole ? handler(request) : refusal(400, "the body was cut short");
}

void route(httplib::Server& server, const HttpServer::Handler& handler) {
  const httplib::Server::Handler plain = [handler](const httplib::Request& in, httplib::Response& out) {
    send(handler(head_of(in)), out);
  };
  const httplib::Server::HandlerWithContentReader with_body =
      [handler](const httplib::Request& in, httplib::Response& out, const httplib::ContentReader& read) {
        send(answer_post(in, read, handler), out);
      };
  const httplib::Server::Handler explain = [](const httplib::Request&, httplib::Response& out) {
    if (!out.has_header("Content-Type")) send(refusal(out.status, "the request is malformed, or too long"), out);
  };
  server.Get(".*", plain).Options(".*", plain).set_error_handler(explain);
  server.Post(".*", with_body).Put(".*", with_body).Patch(".*", with_body).Delete(".*", with_body);
}

Diagnostic cannot_listen(const std::string& host, int port, int cause) {
  if (cause == EADDRINUSE) {
    return {Severity::kError,
            {"--port"},
            fmt::format("port {} is in use", port),
            "end the program that has it, name another, or let --port 0 pick a free one"};
  }
  if (cause == EACCES) return {Severity::kError, {"--port"}, fmt::format("port {} is for the administrator", port)};
  return {Severity::kError, {"--host"}, fmt::format("'{}' is not an address of this computer", host)};
}

}  // namespace

struct HttpServer::State {
  httplib::Server server;
  int socket = -1;
  int port = 0;
  std::thread thread;
};

HttpServer::HttpServer() : state_(std::make_unique<State>()) {}
HttpServer::HttpServer(HttpServer&&) noexcept = default;

HttpServer::~HttpServer() {
  if (!state_ || !state_->thread.joinable()) return;
  state_->server.stop();
  state_->thread.join();
}

int HttpServer::port() const { return state_->port; }

Result<HttpServer> HttpServer::listen(const std::string& host, int port, const Handler& handler) {
  HttpServer made;
  State& state = *made.state_;
  httplib::Server& server = state.server;
  server.new_task_queue = [] { return new httplib::ThreadPool(kThreads); };  // NOLINT(*-owning-memory)
  server.set_tcp_nodelay(true).set_keep_alive_max_count(100'000).set_keep_alive_timeout(2);
  server.set_read_timeout(2).set_write_timeout(2);
  // The library would also let two programs share the port.
  server.set_socket_options([&state](int socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    state.socket = socket;
  });
  route(server, handler);

  errno = 0;
  const char* name = host.c_str();
  state.port = port == 0 ? server.bind_to_any_port(name) : (server.bind_to_port(name, port) ? port : -1);
  if (state.port < 0) return tl::unexpected(cannot_listen(host, port, errno));
  ::listen(state.socket, SOMAXCONN);  // Its own queue of five is too short for one page's modules.
  state.thread = std::thread([&server] { server.listen_after_bind(); });
  while (!server.is_running()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return made;
}

Result<std::string> post(const std::string& address, const std::string& path, const std::string& json) {
  std::string_view place = address;
  if (place.starts_with("http://")) place.remove_prefix(7);
  const std::size_t token_at = place.find("?token=");
  const std::string token(token_at == std::string_view::npos ? "" : place.substr(token_at + 7));
  place = place.substr(0, place.find_first_of("/?"));
  const Location where{std::string(place)};
  const std::size_t colon = place.rfind(':');
  const auto port = colon == std::string_view::npos ? std::nullopt : parse_number(place.substr(colon + 1));
  if (!port || *port < 1 || *port > 65'535) {
    return refuse({address}, "this is not a cockpit's address", "give the one that `wend serve` printed");
  }
  const bool bracketed = place.starts_with('[');
  httplib::Client client(std::string(bracketed ? place.substr(1, colon - 2) : place.substr(0, colon)),
                         static_cast<int>(*port));
  client.set_tcp_nodelay(true);
  client.set_connection_timeout(2);
  client.set_read_timeout(2);
  const httplib::Headers headers{{"Authorization", "Bearer " + token}};
  const auto answer = client.Post(path.c_str(), headers, json, "application/json");  // NOLINT(*-cstr): for 0.10
  if (!answer) return refuse(where, "no cockpit answers here", "start one with `wend serve`");
  if (answer->status != 200) return refuse(where, "the cockpit refuses: " + answer->body);
  return answer->body;
}

}  // namespace wend::web
