#include "wend/planning/curves.hpp"

#include <algorithm>
#include <initializer_list>

namespace wend::planning {
namespace {

constexpr double kLeft = 1;
constexpr double kStraight = 0;
constexpr double kRight = -1;
constexpr double kNegligible = 1e-7;

struct Piece {
  double steer;
  double length;  // In turning radii.
};

/// Every curve here begins on the start's left circle and ends on one of the goal's circles; `mirror` gives those that
/// begin on the right. The pieces between fix how far apart the two centres lie, and the first arc swings them into
/// line.
class Joiner {
 public:
  Joiner(const Pose& goal, double mirror, double last_steer, double radius_m, Gears gears, std::vector<Curve>& curves)
      : yaw_(goal.yaw * mirror),
        mirror_(mirror),
        last_steer_(last_steer),
        radius_m_(radius_m),
        gears_(gears),
        curves_(curves),
        apart_{goal.x / radius_m - last_steer * std::sin(yaw_),
               goal.y * mirror / radius_m + last_steer * std::cos(yaw_) - 1} {}

  [[nodiscard]] double centres_apart() const { return norm(apart_); }

  /// `span` leads from the first centre to the last, as seen at the end of the first arc.
  void join(std::initializer_list<Piece> middle, Vec2 span) {
    Curve curve;
    double turned = std::atan2(cross(span, apart_), dot(span, apart_));
    add(curve, {kLeft, turned});
    for (const Piece& piece : middle) {
      add(curve, piece);
      turned += piece.steer * piece.length;
    }
    add(curve, {last_steer_, last_steer_ * (yaw_ - turned)});
    curves_.push_back(curve);
  }

 private:
  void add(Curve& curve, Piece piece) const {
    if (piece.steer != kStraight) {
      while (std::abs(piece.length) > kPi) piece.length -= std::copysign(2 * kPi, piece.length);
      if (gears_ == Gears::kForward && piece.length < -kNegligible) piece.length += 2 * kPi;
    }
    if (std::abs(piece.length) > kNegligible) {
      curve.add({piece.length * radius_m_, piece.length * piece.steer * mirror_});
    }
  }

  double yaw_;
  double mirror_;
  double last_steer_;
  double radius_m_;
  Gears gears_;
  std::vector<Curve>& curves_;
  Vec2 apart_;
};

void join_left_to_left(Joiner joiner, Gears gears) {
  const double apart = joiner.centres_apart();
  const double tangent = std::sqrt(std::max(apart * apart - 4, 0.0));
  for (const double way : {1.0, -1.0}) {
    if (way > 0 || gears == Gears::kBoth) joiner.join({{kStraight, way * apart}}, {way * apart, 0});
    if (apart <= 4) {
      const double arc = way * 2 * std::asin(apart / 4);
      joiner.join({{kRight, arc}}, {2 * std::sin(arc), 2 * std::cos(arc) - 2});
    }
    if (gears == Gears::kForward || apart < 2) continue;
    const Piece quarter{kRight, way * kPi / 2};
    const Piece straight{kStraight, way * (tangent - 2)};
    joiner.join({quarter, straight}, {2 * way, -tangent});
    joiner.join({straight, quarter}, {way * tangent, -2});
  }
}

void join_left_to_right(Joiner joiner, Gears gears) {
  const double apart = joiner.centres_apart();
  const double tangent = std::sqrt(std::max(apart * apart - 4, 0.0));
  const bool separate = apart >= 2 - kNegligible;
  if (separate) joiner.join({{kStraight, tangent}}, {tangent, -2});
  if (gears == Gears::kForward) return;
  if (separate) joiner.join({{kStraight, -tangent}}, {-tangent, -2});
  for (const double way : {1.0, -1.0}) {
    if (apart <= 2) {
      const double arc = way * std::acos((2 + apart) / 4);
      joiner.join({{kRight, arc}, {kLeft, -arc}}, Vec2{std::sin(arc), std::cos(arc)} * -apart);
    }
    if (!separate) continue;
    if (apart <= 6) {
      const double arc = way * std::acos(std::min((20 - apart * apart) / 16, 1.0));
      joiner.join({{kRight, arc}, {kLeft, arc}}, {2 * std::sin(arc), 2 * std::cos(arc) - 4});
    }
    const double quarter = way * kPi / 2;
    joiner.join({{kRight, quarter}, {kStraight, way * (apart - 2)}}, {0, -apart});
    joiner.join({{kStraight, way * (apart - 2)}, {kLeft, quarter}}, {way * apart, 0});
    joiner.join({{kRight, quarter}, {kStraight, way * (tangent - 4)}, {kLeft, quarter}}, {2 * way, -tangent});
  }
}

}  // namespace

Move move_between(const Pose& from, const Pose& to) {
  const Pose local = between(from, to);
  const double half_turn = local.yaw / 2;
  const double arc_per_chord = std::abs(half_turn) < 1e-6 ? 1 : half_turn / std::sin(half_turn);
  const Vec2 along = rotate(local.position(), unit_vector(-half_turn)) * arc_per_chord;
  return {along.x, local.yaw, along.y};
}

void undo(std::span<Move> moves) {
  std::ranges::reverse(moves);
  for (Move& move : moves) move = move * -1;
}

Moves undone(std::span<const Move> moves) {
  Moves result(moves.begin(), moves.end());
  undo(result);
  return result;
}

Path trace(const Pose& start, std::span<const Move> moves, double spacing_m) {
  Path path{start};
  for (const Move& move : moves) {
    const int steps = static_cast<int>(std::max(move.length() / spacing_m, std::abs(move.turn_rad) / 0.1)) + 1;
    const Pose step = after({}, move * (1.0 / steps));
    const Vec2 step_turn = unit_vector(step.yaw);
    Pose pose = path.back();
    Vec2 heading = unit_vector(pose.yaw);
    for (int i = 0; i < steps; ++i) {
      const Vec2 at = pose.position() + rotate(step.position(), heading);
      heading = rotate(heading, step_turn);
      pose = {at.x, at.y, wrap_angle(pose.yaw + step.yaw)};
      path.push_back(pose);
    }
  }
  return path;
}

void Curve::add(const Move& move) {
  if (move.length() < kNegligible && std::abs(move.turn_rad) < kNegligible) return;
  pieces[count++] = move;
  length_m += move.length();
}

void add_curves(const Pose& from, const Pose& to, double radius_m, Gears gears, std::vector<Curve>& curves) {
  const Pose goal = between(from, to);
  for (const double mirror : {1.0, -1.0}) {
    join_left_to_left({goal, mirror, kLeft, radius_m, gears, curves}, gears);
    join_left_to_right({goal, mirror, kRight, radius_m, gears, curves}, gears);
  }
}

}  // namespace wend::planning
