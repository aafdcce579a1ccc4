#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// Whether the component from `first` up to `last` is better drawn by its communities than by springs. It is if its
/// neighbourhoods grow as no mesh's can, or if weights and not edges hold its structure.
/// A diagram has sizes, groups or a flow.
bool has_communities(const Graph& graph, Vertex first, Vertex last, bool is_diagram = false);

}  // namespace isogon::host
