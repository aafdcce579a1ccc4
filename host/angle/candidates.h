#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// A point of the unit disc for each of a group's lanes from `first_lane` on: all the x, then all the y. They lie on a
/// spiral, a golden angle apart and each `shrink` times as far out as the last, so that one visit tries every scale.
inline std::vector<float> spiral_of_candidates(int first_lane, double shrink) {
  constexpr Vec2d kGoldenTurn{-0.7373688780783197, 0.6754902942615238};
  std::vector<float> pattern(std::size_t{2} * kernels::kGroupLanes);
  Vec2d point{1, 0};
  for (int lane = first_lane; lane < kernels::kGroupLanes; ++lane, point = times(point, kGoldenTurn * shrink)) {
    pattern[lane] = static_cast<float>(point.x);
    pattern[kernels::kGroupLanes + lane] = static_cast<float>(point.y);
  }
  return pattern;
}

}  // namespace isogon::host
