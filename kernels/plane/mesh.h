// A planar drawing, filled with triangles out to a far frame. While every triangle runs anticlockwise no two edges
// cross, so a move is checked against the triangles around it, with no search.
#pragma once

#include "kernels/core/vec2.h"

namespace isogon::kernels {

/// One side of a triangle, which is on its left. Those of triangle t are 3t, 3t + 1 and 3t + 2.
using Side = std::uint32_t;
inline constexpr Side kNoSide = ~Side{0};

/// One direction of an edge of the graph.
using Dart = std::uint32_t;
inline constexpr Dart kNoDart = ~Dart{0};

inline constexpr Vertex kFrameCorners = 3;  ///< They are the first vertices.

struct SideData {
  Vertex origin;
  Side twin;
  Dart dart;  ///< kNoDart if the edge is only filling.
};

ISOGON_HD Side side_after(Side side) { return side % 3 == 2 ? side - 2 : side + 1; }
ISOGON_HD Side side_before(Side side) { return side % 3 == 0 ? side + 2 : side - 1; }

/// Whether the three run anticlockwise, by more than any rounding could undo.
ISOGON_HD bool is_surely_anticlockwise(const Vec2d& a, const Vec2d& b, const Vec2d& c) {
  constexpr double kMargin = 1e-13;
  const Vec2d first = b - a;
  const Vec2d second = c - a;
  const double edges = (abs(first.x) + abs(first.y)) + (abs(second.x) + abs(second.y));
  return cross(first, second) >
         kMargin * (abs(first.x * second.y) + abs(first.y * second.x) + (abs(a.x) + abs(a.y)) * edges);
}

struct Mesh {
  Vec2d* positions;
  SideData* sides;
  Side* any_sides;  ///< One from each vertex.

  ISOGON_HD Vertex origin(Side side) const { return sides[side].origin; }
  ISOGON_HD Vertex target(Side side) const { return origin(side_after(side)); }
  ISOGON_HD Vertex apex(Side side) const { return origin(side_before(side)); }
  ISOGON_HD Side twin(Side side) const { return sides[side].twin; }
  ISOGON_HD bool is_edge_of_graph(Side side) const { return sides[side].dart != kNoDart; }
  ISOGON_HD bool may_flip(Side side) const { return !is_edge_of_graph(side) && twin(side) != kNoSide; }

  /// Calls `use` for each side from `v`, anticlockwise. Not for the frame's corners.
  template <class Use>
  ISOGON_HD void for_each_around(Vertex v, Use&& use) const {
    const Side first = any_sides[v];
    Side side = first;
    do {
      use(side);
      side = twin(side_before(side));
    } while (side != first);
  }

  /// The side opposite an obtuse angle, or kNoSide.
  ISOGON_HD Side obtuse_side(std::uint32_t triangle) const {
    const Side first = 3 * triangle;
    const Vec2d a = positions[origin(first)];
    const Vec2d b = positions[origin(first + 1)];
    const Vec2d c = positions[origin(first + 2)];
    const Side at_c = dot(a - c, b - c) < 0 ? first : kNoSide;
    const Side at_a = dot(b - a, c - a) < 0 ? first + 1 : kNoSide;
    const Side at_b = dot(c - b, a - b) < 0 ? first + 2 : kNoSide;
    return min(at_c, min(at_a, at_b));
  }

  /// Whether a flip is allowed, and leads toward the Delaunay triangulation.
  ISOGON_HD bool should_flip(Side side) const {
    if (!may_flip(side)) return false;
    const Vec2d a = positions[origin(side)];
    const Vec2d b = positions[target(side)];
    const Vec2d c = positions[apex(side)];
    const Vec2d d = positions[apex(twin(side))];
    // The sine of the sum of the two far angles, which is negative past half a turn.
    const double one = dot(a - c, b - c) * cross(b - d, a - d);
    const double other = dot(a - d, b - d) * cross(a - c, b - c);
    constexpr double kTie = 1e-6;
    return one + other < -kTie * (abs(one) + abs(other)) && is_surely_anticlockwise(a, d, c) &&
           is_surely_anticlockwise(b, c, d);
  }

  /// Replaces an edge by the other diagonal of its two triangles, which keep their numbers. The side before each of the
  /// edge's two becomes the new diagonal, and what it held moves to the other of them. So the triangles across those
  /// change too.
  ISOGON_HD void flip(Side side) const {
    const Side other = twin(side);
    const SideData here = sides[side_before(side)];
    const SideData there = sides[side_before(other)];
    replace(side, there, side_after(other));
    replace(other, here, side_after(side));
    sides[side_before(side)] = {here.origin, side_before(other), kNoDart};
    sides[side_before(other)] = {there.origin, side_before(side), kNoDart};
  }

  /// Flips at one vertex may be made at once. Only the one that takes away its entry in `any_sides` writes to that.
  ISOGON_HD void replace(Side side, const SideData& data, Side other_from_origin) const {
    if (any_sides[origin(side)] == side) any_sides[origin(side)] = other_from_origin;
    sides[side] = data;
    if (data.twin != kNoSide) sides[data.twin].twin = side;
  }
};

}  // namespace isogon::kernels
