// Ferrari's solution of the quartic, and its use for trigonometric polynomials of degree 2.
#pragma once

#include "kernels/core/vec2.h"

namespace isogon::kernels {

/// t^4 + a t^3 + b t^2 + c t + d
struct Quartic {
  double a, b, c, d;

  ISOGON_HD double at(double t) const { return (((t + a) * t + b) * t + c) * t + d; }
  ISOGON_HD double slope(double t) const { return ((4 * t + 3 * a) * t + 2 * b) * t + c; }
};

/// A root, zero or more, of m^3 + a m^2 + b m + c with c <= 0. Bracketed Newton steps stand in for Cardano's cube
/// roots and cosines, whose last bits differ between maths libraries.
ISOGON_HD double resolvent_root(double a, double b, double c) {
  double low = 0;
  double high = max(-a, 0.0) + sqrt(max(-b, 0.0)) + max(sqrt(-c), sqrt(sqrt(-c)));
  double m = high;
  for (int step = 0; step < 100; ++step) {
    const double value = ((m + a) * m + b) * m + c;
    if (value == 0) break;
    (value > 0 ? high : low) = m;
    const double slope = (3 * m + 2 * a) * m + b;
    const double newton = slope > 0 ? m - value / slope : -1;
    const double next = newton >= low && newton <= high ? newton : (low + high) / 2;
    const bool settled = abs(next - m) <= 1e-14 * m;
    m = next;
    if (settled) break;
  }
  return m;
}

/// Calls `found` with each real root. A complex pair close to the real axis is reported as a double root, since
/// rounding cannot tell the two apart.
template <class Found>
ISOGON_HD void for_each_real_root(const Quartic& quartic, Found&& found) {
  const double shift = quartic.a / 4;
  const double p = quartic.b - 6 * shift * shift;
  const double q = quartic.slope(-shift);
  const double r = quartic.at(-shift);
  const double m = resolvent_root(p, p * p / 4 - r, -q * q / 8);
  // y^4 + p y^2 + q y + r = (y^2 + s y + middle - half) (y^2 - s y + middle + half)
  const double s = sqrt(2 * m);
  const double middle = p / 2 + m;
  const double half = m > 1e-6 * abs(p) ? q / (2 * s) : (q < 0 ? -1 : 1) * sqrt(max(middle * middle - r, 0.0));
  for (int sign = -1; sign <= 1; sign += 2) {
    const double discriminant = m / 2 - middle + sign * half;
    if (discriminant < -1e-7 * (1 + abs(p))) continue;
    const double reach = sqrt(max(discriminant, 0.0));
    for (int branch = -1; branch <= 1; branch += 2) {
      double t = -sign * s / 2 + branch * reach - shift;
      for (int step = 0; step < 2 && quartic.slope(t) != 0; ++step) {
        const double polished = t - quartic.at(t) / quartic.slope(t);
        if (abs(quartic.at(polished)) < abs(quartic.at(t))) t = polished;
      }
      found(t);
    }
  }
}

/// constant + first . z + second . z^2, for z on the unit circle.
struct CirclePolynomial {
  double constant;
  Vec2d first;
  Vec2d second;

  ISOGON_HD double at(const Vec2d& z) const { return constant + dot(first, z) + dot(second, times(z, z)); }
};

/// Calls `found` with each point of the unit circle where the polynomial vanishes.
template <class Found>
ISOGON_HD void for_each_root_on_circle(const CirclePolynomial& f, Found&& found) {
  // tan(angle / 2) has a pole opposite the axis. Putting it where |f| is large keeps all the roots moderate.
  constexpr Vec2d kFifthOfTurn{0.30901699437494742, 0.95105651629515357};
  Vec2d axis{1, 0};
  Vec2d trial = axis;
  double leading = 0;
  // Kept apart from `leading`, because nvcc 13.0.88 drops the second abs of abs(a) > abs(b) for sm_100 and later.
  double largest = 0;
  for (int i = 0; i < 5; ++i, trial = times(trial, kFifthOfTurn)) {
    const double value = f.at(trial * -1.0);
    if (abs(value) > largest) {
      largest = abs(value);
      leading = value;
      axis = trial;
    }
  }
  if (leading == 0) return;
  const Vec2d first = times(f.first, conjugate(axis));
  const Vec2d second = times(f.second, conjugate(times(axis, axis)));
  const double scale = 1 / leading;
  const Quartic quartic{(2 * first.y - 4 * second.y) * scale, (2 * f.constant - 6 * second.x) * scale,
                        (2 * first.y + 4 * second.y) * scale, (f.constant + first.x + second.x) * scale};
  for_each_real_root(quartic, [&](double t) { found(times(Vec2d{1 - t * t, 2 * t} * (1 / (1 + t * t)), axis)); });
}

}  // namespace isogon::kernels
