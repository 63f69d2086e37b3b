#include <fmt/core.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "wend/base/try.hpp"
#include "wend/cli/console.hpp"
#include "wend/web/cockpit.hpp"
#include "wend/web/documents.hpp"

namespace wend::cli {
namespace {

constexpr std::chrono::milliseconds kTeleopPeriod{100};

struct TeleopArguments {
  std::string address = fmt::format("http://127.0.0.1:{}", web::kUsualPort);
};

/// Keys as they are pressed. A terminal is also asked to send Escape [ O when it loses the focus.
class Keyboard {
 public:
  Keyboard() : on_terminal_(tcgetattr(STDIN_FILENO, &saved_) == 0) {
    if (!on_terminal_) return;
    termios raw = saved_;
    raw.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
    tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    fmt::print(stderr, "\x1b[?1004h");
  }
  ~Keyboard() {
    if (!on_terminal_) return;
    static_cast<void>(std::fputs("\x1b[?1004l\n", stderr));
    tcsetattr(STDIN_FILENO, TCSANOW, &saved_);
  }
  Keyboard(const Keyboard&) = delete;
  Keyboard& operator=(const Keyboard&) = delete;

  /// What is typed until then. The end of the input reads as Q.
  static std::string typed_until(std::chrono::steady_clock::time_point then) {
    std::string keys;
    pollfd input{STDIN_FILENO, POLLIN, 0};
    for (char key = 0; key != 'q'; keys += key) {
      const auto left = std::chrono::ceil<std::chrono::milliseconds>(then - std::chrono::steady_clock::now());
      if (left.count() <= 0 || poll(&input, 1, static_cast<int>(left.count())) <= 0) break;
      if (read(STDIN_FILENO, &key, 1) != 1) key = 'q';
    }
    return keys;
  }

 private:
  termios saved_{};
  bool on_terminal_;
};

/// In tenths of a metre, and of a radian, a second.
struct TeleopSteps {
  static constexpr int kMost = 20;
  int forward = 0;
  int left = 0;

  void press(std::string_view keys) {
    for (const char key : keys) {
      const int letter = std::tolower(static_cast<unsigned char>(key));
      forward = std::clamp(forward + (letter == 'w' ? 1 : 0) - (letter == 's' ? 1 : 0), -kMost, kMost);
      left = std::clamp(left + (letter == 'a' ? 1 : 0) - (letter == 'd' ? 1 : 0), -kMost, kMost);
      if (key != ' ' && key != '\x1b') continue;
      *this = {};
      return;  // What follows an Escape is not typed letters.
    }
  }
};

/// Gives the cockpit's count of stops and goals.
Result<std::string> send_velocity(const std::string& address, TeleopSteps steps, const std::string& overrulings) {
  const std::string command = fmt::format(R"({{"v": {}, "w": {}, "overrulings": {}}})", steps.forward / 10.0,
                                          steps.left / 10.0, overrulings.empty() ? "null" : overrulings);
  WEND_TRY(const Yaml answer, web::post(address, "/api/teleop", command).and_then(web::parse_body));
  const Yaml* count = answer.find("overrulings");
  if (count == nullptr) return refuse({"ADDRESS"}, "what answers there is not a cockpit");
  return count->scalar;
}

/// A stop or a goal from elsewhere ends the sending, until the next key.
Result<void> drive_by_keys(const std::string& address, const std::atomic<bool>& stop) {
  const Keyboard keyboard;
  TeleopSteps steps;
  std::string overrulings;  // Empty while nothing is sent.
  for (auto due = std::chrono::steady_clock::now(); !stop;) {
    due = std::max(due, std::chrono::steady_clock::now() - kTeleopPeriod / 2) + kTeleopPeriod;
    const std::string keys = Keyboard::typed_until(due);
    if (keys.find_first_of("qQ") != std::string::npos) break;
    if (keys.empty() && overrulings.empty()) continue;
    steps.press(keys);
    WEND_TRY(const std::string count, send_velocity(address, steps, overrulings));
    const bool overruled = !overrulings.empty() && count != overrulings;
    overrulings = overruled ? "" : count;
    if (overruled) steps = {};
    if (keys.empty() && !overruled) continue;
    fmt::print(stderr, "\r{:+.1f} m/s  {:+.1f} rad/s ", steps.forward / 10.0, steps.left / 10.0);
  }
  return {};
}

Exit teleop_command(const TeleopArguments& arguments) {
  const std::atomic<bool>& stop = interrupted();
  const auto stop_robot = [&] { return web::post(arguments.address, "/api/stop", "{}"); };
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  if (const auto stopped = stop_robot(); !stopped) return refused(stopped.error());
  fmt::print(stderr, "W and S change the speed, A and D the turn. Space stops, Q quits.\n");
  const auto ended = drive_by_keys(arguments.address, stop).and_then(stop_robot);
  if (ended) return stop ? Exit::kInterrupted : Exit::kDone;
  print(ended.error());
  return Exit::kFailed;
}

}  // namespace

void add_teleop(Command& wend) {
  Command command = wend.subcommand("teleop", "Drive a cockpit's robot from this terminal's keys");
  TeleopArguments& arguments = command.runs(teleop_command);
  command.option("ADDRESS", arguments.address, "The address that `wend serve` printed")
      .examples({"wend teleop", "wend teleop 'http://robot:8760/?token=TOKEN'"});
}

}  // namespace wend::cli
