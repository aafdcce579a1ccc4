#pragma once

#include "host/graph/graph.h"
#include "isogon/options.h"

namespace isogon::host {

/// Whether the component from `first` up to `last` is drawn by its communities, and not by springs. Unless the options
/// say otherwise it is, if it has no lengths and is a small world.
bool is_drawn_by_communities(const Graph& graph, Vertex first, Vertex last, const Options& options);

/// Whether the start of a component is whole, and its edges so uneven that they must be meant to be.
bool has_uneven_start(const Graph& graph, Vertex first, Vertex last, const Positions& start, const Options& options);

}  // namespace isogon::host
