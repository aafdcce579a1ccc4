#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// One level of the hierarchy. A vertex stands for a cluster of the graph's, and an edge for a bundle of paths.
struct Level {
  enum class Kind {
    input,       ///< The graph itself, with every edge one hop long and equally stiff.
    aggregated,  ///< Its edges have their own `hops` and `bundles`.
  };
  Kind kind = Kind::input;
  Graph graph;                            ///< Empty at the finest level, which is the input.
  std::vector<float> hops;                ///< For each arc, the length of the shortest path that it stands for.
  std::vector<float> bundles;             ///< For each arc, how many of the input's edges it stands for.
  std::vector<float> charges;             ///< For each vertex, how many of the input's vertices it stands for.
  std::vector<std::uint32_t> components;  ///< In rising order.
  std::vector<Vertex> parents;            ///< Each vertex's cluster in the next level.

  float hops_of(Index arc) const { return kind == Kind::input ? 1 : hops[arc]; }
  float bundle_of(Index arc) const { return kind == Kind::input ? 1 : bundles[arc]; }
};

/// The input's own level, for the components between `starts`. An edge with a weight counts as that many.
Level finest_level(std::span<const Vertex> starts, std::span<const float> weights = {});

/// Where each component's vertices start, and then where the last one's end.
std::vector<Vertex> component_starts(const Level& level);

/// The level's graph with its hops as lengths, for methods that measure paths.
Graph measured_in_hops(Graph graph, const Level& level);

/// Merges matched pairs, and the vertices left over into a pair beside them. Sets `fine.parents`.
Level coarsen(const Graph& graph, Level& fine, std::uint64_t seed);

}  // namespace isogon::host
