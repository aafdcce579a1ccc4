#pragma once

#include "kernels/core/vec2.h"

namespace isogon::kernels {

/// Orders the points of a square along a Hilbert curve. Points outside it count as on its border.
struct HilbertCurve {
  Vec2d corner;
  double side;
  int bits;  ///< For each axis; at most 24.

  ISOGON_HD std::uint64_t key(const Vec2d& point) const {
    const auto last = static_cast<double>((1U << bits) - 1);
    auto x = static_cast<std::uint32_t>(min(max((point.x - corner.x) / side, 0.0), 1.0) * last);
    auto y = static_cast<std::uint32_t>(min(max((point.y - corner.y) / side, 0.0), 1.0) * last);
    std::uint64_t along = 0;
    for (int bit = bits - 1; bit >= 0; --bit) {
      const std::uint32_t right = (x >> bit) & 1U;
      const std::uint32_t up = (y >> bit) & 1U;
      along = (along << 2U) | ((3 * right) ^ up);
      // The lower quadrants hold the curve mirrored in one diagonal or the other.
      const std::uint32_t lower = up - 1;
      const std::uint32_t change = ((x ^ y) ^ (0U - right)) & lower;
      x ^= change;
      y ^= change;
    }
    return along;
  }
};

}  // namespace isogon::kernels
