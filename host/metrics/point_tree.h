#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// A k-d tree over the vertices of a drawing.
class PointTree {
 public:
  explicit PointTree(const Positions& positions);

  /// The `count` other vertices nearest to `v`, in no order.
  std::vector<Vertex> nearest(Vertex v, std::size_t count) const;

 private:
  struct Entry {
    Vec2d at;
    Vertex vertex;
  };
  struct Search;

  void split(Index first, Index last, bool by_x);
  void visit(Search& search, Index first, Index last, bool by_x) const;

  const Positions& positions_;
  std::vector<Entry> entries_;
};

}  // namespace isogon::host
