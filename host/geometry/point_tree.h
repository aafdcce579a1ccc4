#pragma once

#include <memory>

#include "host/graph/graph.h"

namespace isogon::host {

/// A k-d tree over the vertices of a drawing.
class PointTree {
 public:
  /// Reads `positions` for as long as it lives.
  explicit PointTree(const Positions& positions);

  /// The `count` other vertices nearest to `v`, in no order.
  std::vector<Vertex> nearest(Vertex v, std::size_t count) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace isogon::host
