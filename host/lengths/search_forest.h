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
};

/// Rooted at a `fixed` vertex, or else in the middle, so that subtrees are the small side of each cut.
SearchForest centred_forest(const Graph& graph, std::span<const std::uint8_t> fixed);

}  // namespace isogon::host
