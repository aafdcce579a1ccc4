#pragma once

#include <algorithm>

#include "io/text/strings.h"

namespace isogon::io {

/// A coarse raster of what is on a page and in a border round it. Beyond that all is free.
class Occupancy {
 public:
  Occupancy(const Vec2d& page, double border)
      : border_(border),
        columns_(static_cast<Index>((page.x + 2 * border) / kCell) + 1),
        rows_(static_cast<Index>((page.y + 2 * border) / kCell) + 1),
        taken_(columns_ * rows_) {}

  /// A rectangle, by its middle line.
  void take(const Vec2d& from, const Vec2d& to, double width) {
    all_cells(from, to, width, [&](Index cell) { return taken_[cell] = true; });
  }
  bool is_free(const Vec2d& from, const Vec2d& to, double width) const {
    return all_cells(from, to, width, [&](Index cell) { return !taken_[cell]; });
  }

 private:
  static constexpr double kCell = 2;
  static constexpr double kStep = kCell / 1.5;  ///< Close enough that a slanted rectangle misses no cell.

  template <class Holds>
  bool all_cells(const Vec2d& from, const Vec2d& to, double width, Holds holds) const {
    const double length = norm(to - from);
    const Vec2d along = length > 0 ? (to - from) * (1 / length) : Vec2d{1, 0};
    const int steps = static_cast<int>(length / kStep) + 1;
    const int strips = static_cast<int>(std::ceil(width / kStep));
    for (int step = 0; step <= steps; ++step) {
      for (int strip = 0; strip <= strips; ++strip) {
        const Vec2d at = from + along * (length * step / steps) +
                         perpendicular(along) * (width * (strip / std::max(1.0 * strips, 1.0) - 0.5)) +
                         Vec2d{border_, border_};
        const auto column = static_cast<Index>(at.x / kCell);
        const auto row = static_cast<Index>(at.y / kCell);
        if (at.x >= 0 && at.y >= 0 && column < columns_ && row < rows_ && !holds(row * columns_ + column)) return false;
      }
    }
    return true;
  }

  double border_;
  Index columns_;
  Index rows_;
  std::vector<bool> taken_;
};

}  // namespace isogon::io
