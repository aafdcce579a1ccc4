#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// An edge cannot be drawn longer than another path between its ends, and trying to flattens their cycle to a line.
/// This gives each edge that is too long by more than `tolerance` a length just short of that path's. Returns whether
/// there was one.
bool shorten_impossible_edges(Graph& graph, double tolerance);

}  // namespace isogon::host
