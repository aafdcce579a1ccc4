#pragma once

#include "host/plane/embedding.h"
#include "kernels/backend.h"

namespace isogon::host {

using kernels::is_surely_anticlockwise;
using kernels::kNoSide;
using kernels::Side;
using kernels::side_after;
using kernels::side_before;

/// Owns and builds a kernels::Mesh.
class Triangulation {
 public:
  static constexpr Vertex kFrame = kernels::kFrameCorners;

  /// One vertex at the origin, in a frame of this radius. Sides that are the graph's carry one of its `darts`.
  Triangulation(double frame_radius, Vertex vertices, Dart darts);

  Side side_count() const { return static_cast<Side>(sides_.size()); }
  Vertex origin(Side side) const { return sides_[side].origin; }
  Vertex target(Side side) const { return origin(side_after(side)); }
  Vertex apex(Side side) const { return origin(side_before(side)); }
  Dart dart(Side side) const { return sides_[side].dart; }
  Side side_of(Dart dart) const { return sides_of_darts_[dart]; }
  Side any_side(Vertex v) const { return any_sides_[v]; }
  Side twin(Side side) const { return sides_[side].twin; }
  /// The next side from the same vertex. Not for the frame's corners.
  Side anticlockwise(Side side) const { return twin(side_before(side)); }
  Side clockwise(Side side) const { return side_after(twin(side)); }

  kernels::Mesh view() { return {positions.data(), sides_.data(), any_sides_.data()}; }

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

  /// Flips edges that are only filling toward the Delaunay triangulation, from these sides on.
  void flip_from(std::vector<Side>& sides);

  /// Renumbers the vertices along a Hilbert curve, and the triangles after them, so that what is near in the drawing is
  /// near in memory. Returns the new number of each vertex.
  std::vector<Vertex> sort_by_place();

  template <class Archive>
  void archive_state(Archive& archive) {
    archive(positions, sides_, sides_of_darts_, any_sides_);
  }

  Positions positions;

 private:
  friend class MeshLoan;
  using SideData = kernels::SideData;

  void put(Side side, const SideData& data);

  std::vector<SideData> sides_;
  std::vector<Side> sides_of_darts_;
  std::vector<Side> any_sides_;
};

/// Lets kernels move a triangulation's vertices and flip its edges. It shows their changes after each `fetch`.
class MeshLoan {
 public:
  MeshLoan(kernels::Backend& backend, Triangulation& mesh)
      : mesh_(mesh),
        positions_(backend, mesh.positions),
        sides_(backend, mesh.sides_),
        any_sides_(backend, std::span(mesh.any_sides_).first(mesh.positions.size())) {}

  kernels::Mesh view() const { return {positions_.data(), sides_.data(), any_sides_.data()}; }
  void fetch() const;

 private:
  Triangulation& mesh_;
  kernels::Loan<Vec2d> positions_;
  kernels::Loan<kernels::SideData> sides_;
  kernels::Loan<Side> any_sides_;
};

}  // namespace isogon::host
