#pragma once

#include <algorithm>
#include <bit>

#include "host/graph/graph.h"
#include "host/graph/parallel.h"
#include "kernels/core/hilbert.h"

namespace isogon::host {

struct Bounds {
  Vec2d low{HUGE_VAL, HUGE_VAL};
  Vec2d high{-HUGE_VAL, -HUGE_VAL};

  void add(const Vec2d& point) { add(Bounds{point, point}); }
  void add(const Bounds& other) {
    low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
    high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
  }
  void operator+=(const Bounds& other) { add(other); }
  Bounds grown(const Vec2d& margin) const { return {low - margin, high + margin}; }
  bool empty() const { return low.x > high.x; }
  Vec2d size() const { return empty() ? Vec2d{0, 0} : high - low; }
  Vec2d centre() const { return empty() ? Vec2d{0, 0} : (low + high) * 0.5; }
  double longer_side() const { return std::max(size().x, size().y); }
  bool overlaps(const Bounds& other) const {
    return low.x <= other.high.x && high.x >= other.low.x && low.y <= other.high.y && high.y >= other.low.y;
  }

  /// A curve over these bounds, enlarged by `room`, fine enough to order `items` things that are spread unevenly.
  kernels::HilbertCurve curve(std::size_t items, double room = 1) const {
    const double side = longer_side() > 0 ? longer_side() * room : 1;
    return {centre() - Vec2d{side, side} * 0.5, side, std::min(static_cast<int>(std::bit_width(items)) / 2 + 4, 16)};
  }
};

/// The box round a vertex. `shapes` may be empty.
inline Bounds bounds_of(std::span<const Vec2d> positions, std::span<const Shape> shapes, Vertex v) {
  return Bounds{positions[v], positions[v]}.grown(shapes.empty() ? Vec2d{0, 0} : widen(shapes[v].bounds()));
}

inline Bounds bounds_of(std::span<const Vec2d> points) {
  return sum_over(0, std::ssize(points), [&](Index i) { return Bounds{points[i], points[i]}; });
}

}  // namespace isogon::host
