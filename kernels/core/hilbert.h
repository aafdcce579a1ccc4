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
    return place_of<std::uint64_t>(static_cast<std::uint32_t>(min(max((point.x - corner.x) / side, 0.0), 1.0) * last),
                                   static_cast<std::uint32_t>(min(max((point.y - corner.y) / side, 0.0), 1.0) * last));
  }

  /// The same in floats, for lanes, with at most 16 bits.
  template <class Real>
  ISOGON_HD auto short_key(const Vec2<Real>& point) const {
    const auto last = static_cast<float>((1U << bits) - 1);
    const Vec2<Real> cell = (point - spread<Real>(narrow(corner))) * Real(last / static_cast<float>(side));
    return place_of(to_bits(min(max(cell.x, Real(0.0F)), Real(last))),
                    to_bits(min(max(cell.y, Real(0.0F)), Real(last))));
  }

  template <class Bits>
  ISOGON_HD Bits place_of(Bits x, Bits y) const {
    Bits along = 0U;
    for (int bit = bits - 1; bit >= 0; --bit) {
      const Bits right = (x >> bit) & 1U;
      const Bits up = (y >> bit) & 1U;
      along = (along << 2U) | (right << 1U) | (right ^ up);
      // The lower quadrants hold the curve mirrored in one diagonal or the other.
      const Bits lower = up - 1U;
      const Bits change = ((x ^ y) ^ (0U - right)) & lower;
      x = x ^ change;
      y = y ^ change;
    }
    return along;
  }
};

}  // namespace isogon::kernels
