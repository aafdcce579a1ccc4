// A plane drawing, filled with triangles out to a far frame. While every triangle runs anticlockwise no two edges
// cross, so a move is checked against the triangles around it, with no search.
#pragma once

#include "host/plane/embedding.h"

namespace isogon::host {

/// One side of a triangle, which is on its left. Those of triangle t are 3t, 3t + 1 and 3t + 2.
using Side = std::uint32_t;
inline constexpr Side kNoSide = std::numeric_limits<Side>::max();

/// Whether the three run anticlockwise, by more than any rounding could undo.
inline bool is_surely_anticlockwise(const Vec2d& a, const Vec2d& b, const Vec2d& c) {
  constexpr double kMargin = 1e-13;
  const auto size = [](const Vec2d& of) { return std::abs(of.x) + std::abs(of.y); };
  const Vec2d first = b - a;
  const Vec2d second = c - a;
  return cross(first, second) > kMargin * (std::abs(first.x * second.y) + std::abs(first.y * second.x) +
                                           size(a) * (size(first) + size(second)));
}

class Triangulation {
 public:
  static constexpr Vertex kFrame = 3;  ///< The first vertices are the frame's corners.

  /// One vertex at the origin, in a frame of this radius. Sides that are the graph's carry one of its `darts`.
  Triangulation(double frame_radius, Vertex vertices, Dart darts);

  static Side after(Side side) { return side % 3 == 2 ? side - 2 : side + 1; }
  static Side before(Side side) { return side % 3 == 0 ? side + 2 : side - 1; }

  Side side_count() const { return static_cast<Side>(sides_.size()); }
  Vertex origin(Side side) const { return sides_[side].origin; }
  Vertex target(Side side) const { return origin(after(side)); }
  Vertex apex(Side side) const { return origin(before(side)); }
  Dart dart(Side side) const { return sides_[side].dart; }
  Side side_of(Dart dart) const { return sides_of_darts_[dart]; }
  Side any_side(Vertex v) const { return any_sides_[v]; }
  Side twin(Side side) const { return sides_[side].twin; }
  /// The next side from the same vertex. Not for the frame's corners.
  Side anticlockwise(Side side) const { return twin(before(side)); }
  Side clockwise(Side side) const { return after(twin(side)); }

  template <class Use>
  void for_each_around(Vertex v, Use use) const {
    Side side = any_sides_[v];
    do {
      use(side);
    } while ((side = anticlockwise(side)) != any_sides_[v]);
  }

  /// Marks both sides of an edge as the graph's, or with kNoDart as only filling.
  void assign(Side side, Dart dart);

  struct Split {
    Side between;  ///< From the old vertex to the new one.
    Side old_first;
    Side old_last;
  };
  /// Adds a vertex that takes over the triangles from `first` anticlockwise to `last`, which are sides from one vertex.
  /// Those two sides, and the darts on them, go with it, and the old vertex gets new ones.
  Split split(Side first, Side last, const Vec2d& at);

  /// Replaces an edge by the other diagonal of its two triangles, which keep their numbers.
  void flip(Side side);
  /// Flips edges that are only filling toward the Delaunay triangulation, from these sides on.
  void flip_from(std::vector<Side>& sides);
  void flip_all();

  /// Renumbers the vertices along a Hilbert curve, and the triangles after them, so that what is near in the drawing is
  /// near in memory. Returns the new number of each vertex.
  std::vector<Vertex> sort_by_place();

  template <class Archive>
  void archive_state(Archive& archive) {
    archive(positions, sides_, sides_of_darts_, any_sides_);
  }

  Positions positions;

 private:
  struct SideData {
    Vertex origin;
    Side twin;
    Dart dart;
  };

  void put(Side side, const SideData& data);
  bool should_flip(Side side) const;

  std::vector<SideData> sides_;
  std::vector<Side> sides_of_darts_;
  std::vector<Side> any_sides_;
};

}  // namespace isogon::host
