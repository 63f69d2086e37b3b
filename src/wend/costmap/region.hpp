#pragma once

#include <vector>

#include "wend/grid/box.hpp"

namespace wend::costmap {

/// The part of a grid that needs work, as one box for each band of rows, so that far-apart changes stay small.
class Region {
 public:
  void reset(const grid::Frame& frame) {
    whole_ = grid::Box::whole(frame);
    bands_.assign((frame.height + kRows - 1) / kRows, {});
  }

  void add(const grid::Box& box) {
    const grid::Box inside = box & whole_;
    for (int band = inside.y0 / kRows; band * kRows < inside.y1; ++band) {
      bands_[band] = bands_[band] | (inside & grid::Box{0, band * kRows, whole_.x1, (band + 1) * kRows});
    }
  }
  void add_all() { add(whole_); }

  /// Visits each box, and leaves the region empty.
  template <class Visitor>
  void drain(Visitor&& visit) {
    for (grid::Box& box : bands_) {
      if (!box.empty()) visit(box);
      box = {};
    }
  }

 private:
  static constexpr int kRows = 32;

  grid::Box whole_;
  std::vector<grid::Box> bands_;
};

}  // namespace wend::costmap
