#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// The trees that hang off the part of a graph that has cycles.
struct HangingTrees {
  explicit HangingTrees(const Graph& graph);

  std::vector<Vertex> parents;  ///< Toward the cycles. kNoVertex for a vertex that is on no such tree, or is its root.
  Vertex vertices = 0;          ///< Those that have a parent.
};

/// Swings and shortens branches of the small hanging trees that cross themselves, unless their roots are `left_alone`.
void uncross_hanging_trees(const Graph& graph, std::span<const std::uint8_t> left_alone, Positions& positions);

}  // namespace isogon::host
