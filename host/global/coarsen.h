#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// One level of the hierarchy. A vertex stands for a cluster of the graph's, and an edge for a bundle of paths.
struct Level {
  Graph graph;                            ///< Lengths are in hops. Empty at the finest level, which is the input.
  std::vector<float> bundles;             ///< How many of the input's edges each arc stands for.
  std::vector<float> charges;             ///< How many of its vertices each vertex stands for.
  std::vector<std::uint32_t> components;  ///< In rising order.
  std::vector<Vertex> parents;            ///< Each vertex's cluster in the next level.
};

/// The input's own level, for the components between `starts`.
Level finest_level(std::span<const Vertex> starts);

/// Where each component's vertices start, and then where the last one's end.
std::vector<Vertex> component_starts(const Level& level);

/// Merges matched pairs, and the vertices left over into a pair beside them. Sets `fine.parents`.
Level coarsen(const Graph& graph, Level& fine, std::uint64_t seed);

}  // namespace isogon::host
