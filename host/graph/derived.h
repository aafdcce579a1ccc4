// Graphs that are made from another. Each carries over all the data of its vertices and edges.
#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// The graph with vertex `order[i]` renamed to i.
Graph renumbered(const Graph& graph, std::span<const Vertex> order);

/// The vertices from `first` up to `last`, which have no edge to any other.
Graph slice(const Graph& graph, Vertex first, Vertex last);

/// The same for several such runs of vertices, which `vertices` lists in rising order.
Graph gathered(const Graph& graph, std::span<const Vertex> vertices);

/// Puts `bends` new vertices on each edge. They follow the old ones, edge by edge in the order of `for_each_edge`.
Graph subdivided(const Graph& graph, int bends);

/// The same vertices with only these of the edges.
Graph subgraph(const Graph& graph, std::span<const Edge> edges);

/// With no given length below `least`, which is in the units of the input.
Graph with_min_length(Graph graph, double least);

/// With the lengths at which springs of its weights come to rest: in proportion to one over their cube roots.
Graph with_lengths_of_weights(Graph graph);

/// Several copies side by side, as one graph.
Graph replicated(const Graph& graph, int copies);

}  // namespace isogon::host
