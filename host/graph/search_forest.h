#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// A depth-first forest, in which each subtree is a run of `order`.
struct SearchForest {
  std::vector<Vertex> order;
  std::vector<Vertex> places;
  std::vector<Vertex> parents;
  std::vector<Vertex> sizes;
  std::vector<Vertex> lows;  ///< The earliest place that the subtree reaches by an edge other than its stem.

  /// For each vertex, the biconnected component that its stem is in, named by the first vertex whose stem is.
  std::vector<Vertex> blocks() const;
};

/// The trees that hang off the part of a graph that has cycles.
struct HangingTrees {
  explicit HangingTrees(const Graph& graph);

  std::vector<Vertex> parents;  ///< Toward the cycles. kNoVertex for a vertex that is on no such tree, or is its root.
  Vertex vertices = 0;          ///< Those that have a parent.
};

/// Each of `roots` that has not been reached yet starts a tree.
SearchForest search_forest(const Graph& graph, const std::vector<Vertex>& roots);

/// Rooted at a `fixed` vertex, or else in the middle, so that subtrees are the small side of each cut.
SearchForest centred_forest(const Graph& graph, std::span<const std::uint8_t> fixed);

}  // namespace isogon::host
