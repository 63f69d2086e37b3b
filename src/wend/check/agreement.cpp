#include "wend/check/agreement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "wend/base/text.hpp"
#include "wend/check/keys.hpp"
#include "wend/costmap/layered_costmap.hpp"

namespace wend::check {
namespace {

constexpr double kRounding = 1.02;  // People write 0.33 for 0.3356.

/// A parameter's value in effect. It is NaN if nothing reads the parameter, so that no comparison with it holds.
struct Value {
  std::string key;
  double number = std::nan("");
  std::string text;
  std::optional<Location> chosen_at;
};

class Rules {
 public:
  Rules(const params::Section& root, const Nav2View& nav2, const Robot& robot, bool robot_is_known)
      : root_(root), nav2_(nav2), robot_(robot), robot_is_known_(robot_is_known) {}

  Diagnostics run() {
    for (const char* costmap : {"global_costmap", "local_costmap"}) check_body(costmap);
    for (const std::string& controller : sections_in("controller_server", "controller_plugins")) {
      check_tolerances(controller);
      check_speed_caps(controller);
      check_horizon(controller);
      check_patience(controller);
      if (robot_is_known_) check_limits(controller);
      for (const std::string& planner : sections_in("planner_server", "planner_plugins"))
        check_steering(controller, planner);
    }
    const Value foxy_tree = written("bt_navigator.default_bt_xml_filename");
    if (foxy_tree.chosen_at) {
      warn({foxy_tree},
           "only Nav2 up to Foxy reads 'default_bt_xml_filename'; later releases ignore it, though Wend does not",
           "name the tree in 'default_nav_to_pose_bt_xml'");
    }
    return std::move(found_);
  }

 private:
  void check_body(const std::string& costmap) {
    const Footprint body = costmap::read_footprint(root_[costmap]).value_or(robot_.footprint);
    const Value outline = written(costmap + (body.is_circle() ? ".robot_radius" : ".footprint"));
    for (const std::string& layer : sections_in(costmap, "plugins")) {
      const Value inflation = value(layer, "inflation_radius");
      if (!(inflation.number * kRounding < body.inscribed_radius())) continue;
      warn({inflation, outline},
           fmt::format("'{}' is {} m, which is smaller than the robot: its inscribed radius is {:.3g} m", inflation.key,
                       inflation.number, body.inscribed_radius()),
           fmt::format("inflate by {:.2f} m or more, or paths will hug the walls", body.circumscribed_radius() + 0.1));
    }
    constexpr double kWithinPaddingM = 0.02;
    const Footprint& real = robot_.footprint;
    double overhang_m = real.is_circle() ? real.radius() - body.inscribed_radius() : 0;
    for (const Vec2 corner : real.corners()) overhang_m = std::max(overhang_m, body.gap_to(corner));
    if (robot_is_known_ && overhang_m > kWithinPaddingM) {
      warn({outline}, fmt::format("the robot stands {:.2f} m out of '{}'", overhang_m, outline.key),
           "it will touch what the costmap says that it clears");
    }
  }

  /// DWB stops driving and only turns once it is within its own tolerance.
  void check_tolerances(const std::string& controller) {
    Value own = value(controller, "xy_goal_tolerance");
    if (!own.chosen_at) own = written(controller + ".xy_goal_tolerance");
    if (!own.chosen_at || !nav2_.parameters.contains(own.key)) return;
    Value widest;
    for (const std::string& checker : sections_in("controller_server", "goal_checker_plugins")) {
      const Value tolerance = value(checker, "xy_goal_tolerance");
      if (!(tolerance.number <= widest.number)) widest = tolerance;
    }
    if (!widest.chosen_at || !(own.number > widest.number * kRounding)) return;
    warn({own},
         fmt::format("'{}' is {} m, but '{}' is {} m: the controller would stop short of where the goal checker "
                     "is content",
                     own.key, own.number, widest.key, widest.number),
         "give both the same value");
  }

  void check_speed_caps(const std::string& controller) {
    const Value asked = top_speed(controller);
    const Value turn = value(controller, "max_vel_theta wz_max");
    for (const auto& [wanted, cap] : {std::pair{asked, element("velocity_smoother.max_velocity", 0)},
                                      {turn, element("velocity_smoother.max_velocity", 2)},
                                      {asked, value(controller, "max_speed_xy")}}) {
      if (!wanted.chosen_at || !(cap.number > 0 && cap.number * kRounding < wanted.number)) continue;
      warn({cap, wanted},
           fmt::format("'{}' caps the speed at {}, below the {} that '{}' asks for", cap.key, cap.number, wanted.number,
                       wanted.key),
           "raise the one or lower the other");
    }
  }

  void check_horizon(const std::string& controller) {
    const Value asked = top_speed(controller);
    Value horizon = value(controller, "sim_time");
    if (const Value steps = value(controller, "time_steps"); steps.number > 0) {
      horizon = steps;
      horizon.number *= value(controller, "model_dt").number;
    }
    const double reach_m = horizon.number * asked.number;
    const Value width = value("local_costmap", "width");
    const Value height = value("local_costmap", "height");
    Value half = width.number < height.number ? width : height;
    half.number = value("local_costmap", "rolling_window").text == "true" ? half.number / 2 : std::nan("");
    for (const Value& room :
         {half, written(controller + ".prune_distance"), value(controller, "forward_prune_distance")}) {
      // DWB's prune_distance is behind the robot.
      if (room.key.ends_with(".prune_distance") && !horizon.key.ends_with("time_steps")) continue;
      if (!asked.chosen_at || !(room.number > 0 && room.number * kRounding < reach_m)) continue;
      warn({room, asked, horizon},
           fmt::format(
               "a horizon of {:.3g} s at the {} m/s of '{}' reaches {:.3g} m, but '{}' leaves {:.3g} m ahead, which "
               "caps the speed in Nav2 at {:.2f} m/s",
               horizon.number, asked.number, asked.key, reach_m, room.key, room.number, room.number / horizon.number),
           "enlarge it, or shorten the horizon");
    }
    const Value brakes = value(controller, "decel_lim_x ax_min");
    const double stopping_s = asked.number / std::min(std::abs(brakes.number), robot_.max_accel_mps2);
    if (brakes.number != 0 && asked.chosen_at && horizon.number * 2 < stopping_s) {
      warn({horizon, asked},
           fmt::format("unsafe: '{}' looks {:.2f} m ahead, but the robot needs {:.2f} m to stop", horizon.key, reach_m,
                       asked.number * stopping_s / 2),
           "lengthen the horizon, or lower the speed");
    }
  }

  void check_patience(const std::string& controller) {
    const Value turn = value(controller, "rotate_to_heading_angular_vel max_vel_theta wz_max");
    const double half_turn_s = kPi / std::min(turn.number, robot_.max_turn_rate_radps);
    for (const std::string& checker : sections_in("controller_server", "progress_checker_plugins")) {
      const Value allowance = value(checker, "movement_time_allowance");
      const bool counts_turns = value(checker, "required_movement_angle").number > 0;
      if (robot_.is_car() || counts_turns || !(turn.number > 0 && half_turn_s > allowance.number)) continue;
      warn({allowance, turn, written(checker + ".plugin")},
           fmt::format("a half turn takes {:.1f} s, which outlasts the {} s of '{}', and this checker does not count "
                       "turning as progress",
                       half_turn_s, allowance.number, allowance.key),
           "use nav2_controller::PoseProgressChecker, or allow longer");
    }
  }

  void check_limits(const std::string& controller) {
    const std::pair<Value, double> limits[] = {
        {top_speed(controller), robot_.max_speed_mps},
        {value(controller, "max_vel_theta wz_max"), robot_.max_turn_rate_radps},
        {value(controller, "acc_lim_x ax_max"), robot_.max_accel_mps2},
        {value(controller, "acc_lim_theta az_max"), robot_.max_turn_accel_radps2},
        {value(controller, "decel_lim_x ax_min"), robot_.max_accel_mps2}};
    for (const auto& [asked, limit] : limits) {
      if (!asked.chosen_at || !(std::abs(asked.number) > limit * kRounding)) continue;
      warn({asked}, fmt::format("'{}' is {}, but the robot can do only {:.3g}", asked.key, asked.number, limit),
           asked.number < 0 ? "this is unsafe in Nav2, whose controller counts on braking that will not happen"
                            : "Wend keeps to the robot's limit; Nav2 would plan motion that does not happen");
    }
  }

  void check_steering(const std::string& controller, const std::string& planner) {
    if (!robot_.is_car()) return;
    const Value planned = value(planner, "minimum_turning_radius");
    const Value controlled = value(controller, "AckermannConstraints.min_turning_r");
    for (const Value& radius : {planned, controlled}) {
      if (!robot_is_known_ || !(radius.number * kRounding < robot_.min_turning_radius())) continue;
      warn({radius},
           fmt::format("'{}' is {} m, but the car cannot turn tighter than {:.3g} m", radius.key, radius.number,
                       robot_.min_turning_radius()),
           "the turning radius is the wheelbase over the tangent of the steering angle");
    }
    if (controlled.chosen_at && planned.number * kRounding < controlled.number) {
      warn({planned},
           fmt::format("the turning radius '{}' is {} m, tighter than the {} m of '{}'", planned.key, planned.number,
                       controlled.number, controlled.key),
           "the controller cannot follow such a path");
    }
    const Value plugin = written(planner + ".plugin");
    if (plugin.text.ends_with("NavfnPlanner") || plugin.text.ends_with("2D") ||
        plugin.text.ends_with("ThetaStarPlanner")) {
      warn({plugin}, "this planner knows no turning radius, and the robot is a car",
           "use nav2_smac_planner::SmacPlannerHybrid");
    }
    if (const Value spins = value(controller, "use_rotate_to_heading"); spins.text == "true") {
      warn({spins}, fmt::format("'{}' asks a car to turn on the spot", spins.key), "set it to false");
    }
  }

  [[nodiscard]] Value top_speed(const std::string& controller) const {
    return value(controller, "max_vel_x vx_max max_linear_vel v_linear_max max_linear_speed");
  }

  /// Of the first of `names` that something reads, under the name that users gave it.
  [[nodiscard]] Value value(const std::string& section, std::string_view names) const {
    for (const std::string_view name : split(names, ' ')) {
      const auto found = root_.declarations().find(root_[section].key(name));
      if (found == root_.declarations().end()) continue;
      const params::Declaration& declared = found->second;
      Value read{found->first, parse_number(declared.value_text).value_or(std::nan("")), declared.value_text};
      if (declared.origin && is_chosen(*declared.origin)) read.chosen_at = declared.origin;
      for (const std::string& other : declared.other_keys) {
        if (read.chosen_at && written(other).chosen_at == read.chosen_at) read.key = other;
      }
      return read;
    }
    return {};
  }

  /// Whether or not anything reads it.
  [[nodiscard]] Value written(const std::string& key) const {
    const params::Setting* setting = root_.settings().find(key);
    if (setting == nullptr) return {key};
    return {key, parse_number(setting->text).value_or(std::nan("")), setting->text,
            is_chosen(setting->where) ? std::optional(setting->where) : std::nullopt};
  }

  [[nodiscard]] Value element(const std::string& key, std::size_t index) const {
    Value list = written(key);
    const params::Setting* setting = root_.settings().find(key);
    if (setting != nullptr && setting->items.size() == 3) list.number = parse_number(setting->items[index]).value_or(0);
    return list;
  }

  [[nodiscard]] std::vector<std::string> sections_in(const std::string& server, std::string_view list) const {
    std::string names = value(server, list).text;
    std::erase_if(names, [](char letter) { return letter == '[' || letter == ']' || letter == ' '; });
    std::vector<std::string> sections;
    for (const std::string_view name : split(names, ',')) {
      const std::string section = root_[server].key(name);
      sections.push_back(section);
      if (nav2_.sections.contains(section + ".primary_controller")) sections.push_back(section + ".primary_controller");
    }
    return sections;
  }

  /// At the first of the values that users chose. Wend's own defaults agree, so if they chose none there is no fault.
  void warn(std::initializer_list<Value> values, std::string message, std::string hint) {
    const Value* chosen = std::ranges::find_if(values, [](const Value& value) { return value.chosen_at.has_value(); });
    if (chosen != values.end())
      found_.push_back({Severity::kWarning, *chosen->chosen_at, std::move(message), std::move(hint)});
  }

  const params::Section& root_;
  const Nav2View& nav2_;
  const Robot& robot_;
  bool robot_is_known_;
  Diagnostics found_;
};

}  // namespace

Diagnostics check_agreement(const params::Section& root, const Nav2View& nav2, const Robot& robot,
                            bool robot_is_known) {
  return Rules(root, nav2, robot, robot_is_known).run();
}

}  // namespace wend::check
