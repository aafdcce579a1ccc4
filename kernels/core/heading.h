// Directions as 32-bit fractions of a turn, so that subtraction wraps around the circle by itself.
#pragma once

#include "kernels/core/vec2.h"

namespace isogon::kernels {

using Heading = std::uint32_t;
inline constexpr Heading kHalfTurn = 0x80000000U;
inline constexpr Heading kFullTurn = 0xffffffffU;

/// atan2 by an odd polynomial (Abramowitz and Stegun 4.4.49), within 0.001 degrees.
template <class Real>
ISOGON_HD auto heading_of(const Vec2<Real>& direction) {
  constexpr float kQuarter = 536870912.0F;  // In half units, so that half a turn fits a signed integer.
  constexpr float kPerRadian = kQuarter / 1.57079633F;
  const Real run = abs(direction.x);
  const Real rise = abs(direction.y);
  const Real t = min(run, rise) / max(max(run, rise), Real(kTiny));
  const Real t2 = t * t;
  Real angle =
      t * kPerRadian * (0.9998660F + t2 * (-0.3302995F + t2 * (0.1801410F + t2 * (-0.0851330F + t2 * 0.0208351F))));
  angle = select(rise > run, kQuarter - angle, angle);
  angle = select(direction.x < 0.0F, 2 * kQuarter - angle, angle);
  return to_bits(select(direction.y < 0.0F, -angle, angle)) << 1U;
}

/// A difference of headings, in turns.
template <class Bits>
ISOGON_HD auto in_turns(const Bits& gap) {
  return to_real(gap >> 1U) * (1.0F / 2147483648.0F);
}

/// The smaller of the two angles between two headings.
template <class Bits>
ISOGON_HD Bits separation(const Bits& a, const Bits& b) {
  return min(a - b, b - a);
}

}  // namespace isogon::kernels
