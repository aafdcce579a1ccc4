// Drawings in which arcs point one way.
#pragma once

#include "host/graph/graph.h"
#include "host/stage/run.h"

namespace isogon::host {

/// By how much an arc descends at the least, in a drawing whose edges are about 1 long.
inline constexpr double kLeastDescent = 0.45;

/// Turns and reshapes a drawing of a connected graph until its arcs point toward higher y.
void turn_into_flow(Run& run, const Graph& graph, double effort, bool is_network, Positions& positions);

/// Whether it is a tree whose arcs all lead away from one vertex, or all toward one.
bool is_hierarchy(const Graph& graph, Vertex first, Vertex last);

/// Draws such a tree without crossings, with its arcs toward higher y. Each subtree has a strip of its own, and a
/// vertex is the further from its children the wider they spread.
Positions hierarchy_layout(const Graph& tree);

}  // namespace isogon::host
