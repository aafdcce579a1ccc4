// Drawings that need no search.
#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// A cycle or a clique as a regular polygon with unit sides.
Positions polygon_layout(const Graph& graph);

/// If a connected graph is a patch of the square, triangular or hexagonal lattice, and the rough drawing has its edges
/// in the right order around each vertex, replaces that with the exact one.
bool snap_to_lattice(const Graph& graph, Vertex first, Vertex last, std::span<Vec2d> positions);

/// Whether the edges of a component are equally long and its narrowest angle is as wide as its largest degree allows.
bool is_optimal(const Graph& graph, Vertex first, Vertex last, const Positions& positions);

}  // namespace isogon::host
