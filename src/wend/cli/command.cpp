#include "wend/cli/command.hpp"

#include <CLI/CLI.hpp>
#include <optional>

#include "wend/cli/manual.hpp"

namespace wend::cli {
namespace {

constexpr const char* kSummary = "Wend navigates wheeled robots from Nav2's parameters, trees and maps.";

Usage usage_of(const CLI::App& app) {
  Usage usage{app.get_name(), app.get_description()};
  for (const CLI::Option* option : app.get_options()) {
    if (option != app.get_help_ptr()) usage.options.emplace_back(option->get_name(), option->get_description());
  }
  for (const CLI::App* below : app.get_subcommands({})) usage.subcommands.push_back(usage_of(*below));
  return usage;
}

}  // namespace

Command Command::subcommand(const std::string& name, const std::string& summary) {
  const auto found = app_->get_subcommands([&](const CLI::App* app) { return app->get_name() == name; });
  app_->require_subcommand(1);
  return {found.empty() ? *app_->add_subcommand(name, summary)->require_subcommand(0, 0) : *found.front(), *exit_};
}

template <class T>
Command& Command::option(const std::string& name, T& value, const std::string& help) {
  CLI::Option* added = app_->add_option(name, value, help);
  if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    if (name.starts_with('-')) added->allow_extra_args(false);
  } else {
    added->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
      if (value != T{}) added->capture_default_str();
    }
  }
  return *this;
}

template Command& Command::option(const std::string&, std::string&, const std::string&);
template Command& Command::option(const std::string&, int&, const std::string&);
template Command& Command::option(const std::string&, double&, const std::string&);
template Command& Command::option(const std::string&, std::optional<std::string>&, const std::string&);
template Command& Command::option(const std::string&, std::optional<int>&, const std::string&);
template Command& Command::option(const std::string&, std::optional<double>&, const std::string&);
template Command& Command::option(const std::string&, std::vector<std::string>&, const std::string&);

Command& Command::flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
  return *this;
}

Command& Command::examples(const std::vector<std::string>& lines) {
  std::string footer = "Examples:";
  for (const std::string& line : lines) footer.append("\n  ").append(line);
  app_->footer(footer);
  return *this;
}

Command& Command::require_last() {
  app_->get_options().back()->required();
  return *this;
}

void Command::on_run(std::function<Exit()> body) {
  app_->callback([exit = exit_, body = std::move(body)] { *exit = body(); });
}

Usage usage_of_wend() {
  CLI::App app(kSummary, "wend");
  Exit unused = Exit::kDone;
  Command wend(app, unused);
  add_commands(wend);
  return usage_of(app);
}

Exit run_command_line(int argc, char** argv) {
  CLI::App app(kSummary, "wend");
  app.set_version_flag("--version", "wend " WEND_VERSION);
  Exit exit = Exit::kDone;
  Command wend(app, exit);
  add_commands(wend);
  if (argc == 1) {
    std::cerr << app.help();
    return Exit::kRefused;
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? Exit::kDone : Exit::kRefused;
  }
  return exit;
}

}  // namespace wend::cli
