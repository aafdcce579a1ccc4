#pragma once

#include <algorithm>

#include "host/graph/graph.h"
#include "kernels/core/random.h"

namespace isogon::host {

/// A hashed grid of the vertices that have been put in so far, for questions about overlaps.
class ShapeGrid {
 public:
  /// Reads both for as long as it lives. A vertex must not move once it is in.
  ShapeGrid(const Positions& positions, std::span<const Shape> shapes);

  void insert(Vertex v);

  /// The least `apartness` of `v`, were it `at`, from those that are in, or 1 if it overlaps none. In a heap of
  /// vertices it stops at the first few overlaps.
  double least_apartness(Vertex v, const Vec2d& at) const;

 private:
  template <class Use>
  void for_each_bucket(const Vec2d& at, const Shape& shape, Use use) const {
    constexpr double kFarthestCell = 1e18;
    const auto cell = [&](double x) {
      return static_cast<Index>(std::floor(std::clamp(x, -kFarthestCell, kFarthestCell)));
    };
    const Vec2d half = widen(shape.bounds());
    for (Index row = cell((at.y - half.y) / cell_.y); row <= cell((at.y + half.y) / cell_.y); ++row)
      for (Index column = cell((at.x - half.x) / cell_.x); column <= cell((at.x + half.x) / cell_.x); ++column)
        use((kernels::mix(0, row) + column) & (heads_.size() - 1));
  }

  struct Entry {
    Vertex vertex;
    Index next;
  };

  const Positions& positions_;
  std::span<const Shape> shapes_;
  Vec2d cell_;
  std::vector<Index> heads_;
  std::vector<Entry> entries_;
};

struct Overlaps {
  Vertex vertices = 0;  ///< That overlap an earlier one.
  double least_apartness = 1;
};

Overlaps find_overlaps(const Positions& positions, std::span<const Shape> shapes);

/// The least factor, from 1, by which the drawing must grow for no shapes to overlap. Infinite if that is past `most`.
double growth_to_part(const Positions& positions, std::vector<Shape> shapes, double most);

}  // namespace isogon::host
