// The Max-Min-Angle problem at degrees 2 and 3 (Bereg and Rozario, arXiv 1211.4927). The vertex is at the origin, its
// disc has radius 1, and every neighbour is outside the disc. docs/algorithm.md has the derivations and says where
// they depart from the paper.
#pragma once

#include "kernels/mma/quartic.h"

namespace isogon::kernels {

/// Grows with the angle between two vectors, from 0 to 2 at a straight angle, and is well conditioned at both ends.
ISOGON_HD double openness(const Vec2d& a, const Vec2d& b) {
  const double along = dot(a, b);
  const double across = abs(cross(a, b));
  const double share = across / (abs(along) + across);
  return along >= 0 ? share : 2 - share;
}

/// Calls `found` with the points where the two circles through a and b touch the unit circle.
template <class Found>
ISOGON_HD void for_each_tangent_point(const Vec2d& a, const Vec2d& b, Found&& found) {
  const double chord = norm(b - a);
  if (chord == 0) return;
  const Vec2d middle = (a + b) * 0.5;
  const Vec2d normal = perpendicular(b - a) * (1 / chord);
  const double height = dot(middle, normal);
  const double power = dot(a, b) - 1;
  const double discriminant = power * power + chord * chord * (height * height - 1);
  if (discriminant < 0) return;
  // The centres are middle + t normal. Each t is kept as a fraction, because a tangent line has t at infinity.
  const double large = -(power * height + (power * height < 0 ? -1 : 1) * sqrt(discriminant));
  const auto touch = [&](double numerator, double denominator) {
    const Vec2d centre = middle * denominator + normal * numerator;
    const double distance = norm(centre);
    if (distance > 0) found(centre * ((power * denominator + 2 * height * numerator < 0 ? -1 : 1) / distance));
  };
  touch(large, 2 * (height * height - 1));
  touch((power * power - chord * chord) / 2, large);
}

ISOGON_HD Vec2d mma_degree2(const Vec2d& a, const Vec2d& b) {
  const Vec2d along = b - a;
  const double length2 = norm2(along);
  if (length2 == 0) return {0, 0};
  const double foot = -dot(a, along) / length2;
  const Vec2d nearest = a + along * foot;
  if (foot > 0 && foot < 1 && norm2(nearest) <= 1) {
    // All of the chord is straight. Take its point that best keeps the ratio of the two lengths.
    const double half_chord = sqrt((1 - norm2(nearest)) / length2);
    const double keeps_ratio = norm(a) / (norm(a) + norm(b));
    return nearest + along * min(max(keeps_ratio - foot, -half_chord), half_chord);
  }
  Vec2d best{0, 0};
  double widest = openness(a, b);
  for_each_tangent_point(a, b, [&](const Vec2d& z) {
    const double width = openness(a - z, b - z);
    if (width > widest) {
      widest = width;
      best = z;
    }
  });
  return best;
}

/// Finds the point that sees each side at 120 degrees. There is none if a corner has 120 degrees or more.
ISOGON_HD bool fermat_point(const Vec2d& a, const Vec2d& b, const Vec2d& c, Vec2d& point) {
  // Proportional to sin(corner + 60 degrees) over the opposite side.
  const double area = abs(cross(b - a, c - a));
  constexpr double kRoot3 = std::numbers::sqrt3;
  const double at_a = area + kRoot3 * dot(b - a, c - a);
  const double at_b = area + kRoot3 * dot(a - b, c - b);
  const double at_c = area + kRoot3 * dot(a - c, b - c);
  if (at_a <= 0 || at_b <= 0 || at_c <= 0) return false;
  point = (a * (at_b * at_c) + b * (at_a * at_c) + c * (at_a * at_b)) * (1 / (at_b * at_c + at_a * at_c + at_a * at_b));
  return true;
}

/// Im[(b - z)^2 conj((a - z)(c - z))] on |z| = 1, which is zero where the ray to b bisects those to a and c.
ISOGON_HD CirclePolynomial bisector_condition(const Vec2d& a, const Vec2d& b, const Vec2d& c) {
  const Vec2d b2 = times(b, b);
  const Vec2d product = conjugate(times(a, c));
  const Vec2d sum = conjugate(a + c);
  const Vec2d first = conjugate(times(b2, sum) + b * 2.0) - times(b, product) * 2.0 - sum;
  const Vec2d second = product - conjugate(b2);
  return {times(b2, product).y + 2 * times(b, sum).y, {first.y, first.x}, {second.y, second.x}};
}

ISOGON_HD Vec2d mma_degree3(Vec2d a, Vec2d b, Vec2d c) {
  Vec2d best{0, 0};
  if (Vec2d fermat{}; fermat_point(a, b, c, fermat) && norm2(fermat) <= 1) return fermat;
  const auto narrowest = [&](const Vec2d& z) {
    return min(openness(a - z, b - z), min(openness(b - z, c - z), openness(c - z, a - z)));
  };
  const auto next_pair = [&] {
    const Vec2d first = a;
    a = b;
    b = c;
    c = first;
  };
  double widest = narrowest(best);
  const auto consider = [&](const Vec2d& z) {
    const double width = narrowest(z);
    if (width > widest) {
      widest = width;
      best = z;
    }
  };
  for (int pair = 0; pair < 3; ++pair, next_pair()) for_each_tangent_point(a, b, consider);
  for (int ray = 0; ray < 3; ++ray, next_pair()) for_each_root_on_circle(bisector_condition(a, b, c), consider);
  return best;
}

}  // namespace isogon::kernels
