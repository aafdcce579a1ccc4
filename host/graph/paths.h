#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// The lengths of the shortest paths from `source`, infinite where there is none.
void shortest_paths(const Graph& graph, Vertex source, std::vector<double>& distances);

/// The hops from each of at most 32 `sources` in turn to every vertex of a connected graph. In a small world this takes
/// little longer than for one source.
std::vector<float> hops_from_each(const Graph& graph, std::span<const Vertex> sources);

}  // namespace isogon::host
