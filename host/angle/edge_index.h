#pragma once

#include "host/graph/bounds.h"
#include "host/graph/device_graph.h"
#include "host/stage/state_archive.h"
#include "kernels/angle/edge_tree.h"

namespace isogon::host {

/// Owns the kernels' tree of edges, and launches the kernels that keep it up to date.
class EdgeIndex {
 public:
  /// `start` is the drawing that the positions will stay close to.
  EdgeIndex(kernels::Backend& backend, const std::vector<Edge>& edges, const Positions& start);

  /// Regroups the edges by where they now are. `refit` must follow.
  void sort(const Vec2d* positions);
  /// `proposals` and `shapes` may be null.
  void refit(const Vec2d* positions, const Vec2d* proposals, const Shape* shapes = nullptr);
  void archive_state(StateArchive& archive) { archive(sorted_, nodes_); }

  const kernels::EdgeTree& tree() const { return tree_; }

 private:
  kernels::Backend& backend_;
  kernels::HilbertCurve curve_;
  double long_edge_;
  kernels::EdgeTree tree_;
  Buffer<Edge> edges_;
  Buffer<std::uint32_t> order_;
  Buffer<Edge> sorted_;
  Buffer<kernels::BoxNode> nodes_;
};

}  // namespace isogon::host
