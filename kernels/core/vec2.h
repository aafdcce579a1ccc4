#pragma once

#include "kernels/core/scalar_math.h"

namespace isogon::kernels {

template <class T>
struct Vec2 {
  T x;
  T y;

  friend ISOGON_HD Vec2 operator+(const Vec2& a, const Vec2& b) { return {a.x + b.x, a.y + b.y}; }
  friend ISOGON_HD Vec2 operator-(const Vec2& a, const Vec2& b) { return {a.x - b.x, a.y - b.y}; }
  friend ISOGON_HD Vec2 operator*(const Vec2& a, const T& factor) { return {a.x * factor, a.y * factor}; }
  ISOGON_HD void operator+=(const Vec2& other) { *this = *this + other; }
};

using Vec2d = Vec2<double>;
using Vec2f = Vec2<float>;

template <class T>
ISOGON_HD bool operator==(const Vec2<T>& a, const Vec2<T>& b) {
  return a.x == b.x && a.y == b.y;
}
template <class T>
ISOGON_HD T dot(const Vec2<T>& a, const Vec2<T>& b) {
  return a.x * b.x + a.y * b.y;
}
template <class T>
ISOGON_HD T cross(const Vec2<T>& a, const Vec2<T>& b) {
  return a.x * b.y - a.y * b.x;
}
template <class T>
ISOGON_HD T norm2(const Vec2<T>& a) {
  return dot(a, a);
}
template <class T>
ISOGON_HD T norm(const Vec2<T>& a) {
  return sqrt(norm2(a));
}
template <class T>
ISOGON_HD Vec2<T> perpendicular(const Vec2<T>& a) {
  return {-a.y, a.x};
}
template <class T>
ISOGON_HD Vec2<T> conjugate(const Vec2<T>& a) {
  return {a.x, -a.y};
}

/// The product of two complex numbers: `a` turned and scaled by `b`.
template <class T>
ISOGON_HD Vec2<T> times(const Vec2<T>& a, const Vec2<T>& b) {
  return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

template <class T>
ISOGON_HD Vec2<T> limited(const Vec2<T>& a, T longest) {
  const T length2 = norm2(a);
  return length2 > longest * longest ? a * (longest / sqrt(length2)) : a;
}

ISOGON_HD Vec2f narrow(const Vec2d& a) { return {static_cast<float>(a.x), static_cast<float>(a.y)}; }
ISOGON_HD Vec2d widen(const Vec2f& a) { return {a.x, a.y}; }

/// The same vector in every lane.
template <class Real>
ISOGON_HD Vec2<Real> spread(const Vec2f& a) {
  return {Real(a.x), Real(a.y)};
}

ISOGON_HD int side_of(const Vec2d& from, const Vec2d& to, const Vec2d& point) {
  const double area = cross(to - from, point - from);
  return static_cast<int>(area > 0) - static_cast<int>(area < 0);
}

/// The share of a segment that lies before its nearest point to one at `offset` from its start.
ISOGON_HD double foot_on(const Vec2d& along, const Vec2d& offset) {
  return min(max(dot(offset, along) / (norm2(along) + 1e-300), 0.0), 1.0);
}

/// A vector at half the angle. As complex numbers, the squares of some points sum to twice that of their long axis.
ISOGON_HD Vec2d at_half_angle(const Vec2d& a) {
  return a.x >= 0 ? Vec2d{norm(a) + a.x, a.y} : Vec2d{a.y, norm(a) - a.x};
}

/// Touching counts as crossing, and so does overlapping along one line.
ISOGON_HD bool segments_cross(const Vec2d& a, const Vec2d& b, const Vec2d& c, const Vec2d& d) {
  if (max(a.x, b.x) < min(c.x, d.x) || max(c.x, d.x) < min(a.x, b.x)) return false;
  if (max(a.y, b.y) < min(c.y, d.y) || max(c.y, d.y) < min(a.y, b.y)) return false;
  return side_of(a, b, c) * side_of(a, b, d) <= 0 && side_of(c, d, a) * side_of(c, d, b) <= 0;
}

}  // namespace isogon::kernels
