#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// Whether the component from `first` up to `last` is better drawn by its communities than by springs. It is if its
/// neighbourhoods grow as no mesh's can, or if weights and not edges hold its structure.
bool has_communities(const Graph& graph, Vertex first, Vertex last);

}  // namespace isogon::host
