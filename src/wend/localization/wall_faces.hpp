#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "wend/grid/grid.hpp"

namespace wend::localization {

/// A short, straight piece of a wall's outline.
struct Face {
  Vec2 point;
  Vec2 normal;  // Out of the wall.
};

/// The outlines of a map's occupied cells. Unlike a distance field it tells a wall's two sides apart, so a return
/// is never drawn to the side that the lidar cannot see.
class WallFaces {
 public:
  explicit WallFaces(const grid::OccupancyMap& map);

  /// The face nearest to `point`, along its row or its column, that a beam going in `direction` could have hit.
  [[nodiscard]] std::optional<Face> nearest(Vec2 point, Vec2 direction) const;
  [[nodiscard]] double resolution_m() const { return frame_.resolution_m; }

 private:
  /// The map's rows, or its columns, with a bit for each cell. Here x runs along a line and y counts the lines.
  class Lines {
   public:
    Lines(int length, int count);
    void set(int x, int y);
    /// The cell border nearest to `x` at which a beam going forwards or backwards along line `y` enters a wall.
    [[nodiscard]] std::optional<int> entry_near(double x, int y, bool forwards) const;
    /// A line fitted through the entry at (x, y) and those beside it, in cells. None if it stands alone.
    [[nodiscard]] std::optional<Face> face_through(int x, int y, bool forwards) const;

   private:
    /// Bit i is set if a beam enters a wall at the border below cell x - 16 + i.
    [[nodiscard]] std::uint32_t entries_about(int x, int y, bool forwards) const;

    std::size_t lines_;
    std::vector<std::uint32_t> words_;  // The words of neighbouring lines lie together, as they are read together.
  };

  grid::Frame frame_;
  Lines rows_;
  Lines columns_;
};

}  // namespace wend::localization
