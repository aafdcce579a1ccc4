// Predicates that no rounding can get wrong.
#pragma once

#include <algorithm>

#include "host/graph/graph.h"

namespace isogon::host {

/// 1 if `point` is to the left of the line, -1 if it is to the right, and 0 if it is on it.
int exact_side_of(const Vec2d& from, const Vec2d& to, const Vec2d& point);

/// As kernels::segments_cross: touching counts, and so does overlapping along one line.
inline bool cross_exactly(const Vec2d& a, const Vec2d& b, const Vec2d& c, const Vec2d& d) {
  for (const auto axis : {&Vec2d::x, &Vec2d::y})
    if (std::max(a.*axis, b.*axis) < std::min(c.*axis, d.*axis) ||
        std::max(c.*axis, d.*axis) < std::min(a.*axis, b.*axis))
      return false;
  return exact_side_of(a, b, c) * exact_side_of(a, b, d) <= 0 && exact_side_of(c, d, a) * exact_side_of(c, d, b) <= 0;
}

}  // namespace isogon::host
