#pragma once

#include "wend/base/diagnostic.hpp"
#include "wend/grid/grid.hpp"
#include "wend/worlds/solid.hpp"

namespace wend::worlds {

/// Where solids cross one level plane.
class Slice {
 public:
  explicit Slice(double height_m) : height_m_(height_m) {}

  /// `solid` is in the world's frame.
  void add(const Solid& solid);

  /// If walls enclose `start`, what cannot be reached from there is unknown, as it would be to a mapping robot.
  [[nodiscard]] Result<grid::OccupancyMap> to_map(double resolution_m, Vec2 start, const Location& world) const;

 private:
  struct Cut {
    std::vector<std::array<Vec2, 2>> segments;
    bool filled = false;
  };

  [[nodiscard]] Result<grid::Frame> frame(double resolution_m, const Location& world) const;
  static void draw(const Cut& cut, grid::OccupancyMap& map);

  double height_m_;
  std::vector<Cut> cuts_;
};

}  // namespace wend::worlds
