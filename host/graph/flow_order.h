#pragma once

#include <span>
#include <vector>

#include "host/graph/graph.h"

namespace isogon::host {

/// Graph::descents for these arcs of a graph. Each that is in no cycle is to point along the flow. Within the strongly
/// connected components, a few are turned against it: those that the order of Eades, Lin and Smyth leaves pointing
/// back, once each vertex has been sifted to its best place. An edge that has both directions is free.
std::vector<std::int8_t> descents_of(const Graph& graph, std::span<const Edge> arcs);

/// The vertices, each before all that its descending arcs lead to.
std::vector<Vertex> descending_order(const Graph& graph);

}  // namespace isogon::host
