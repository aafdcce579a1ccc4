#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// Whether a graph's lengths are like the distances of nearest neighbours in many dimensions, which no drawing comes
/// near. It draws a small piece of the graph to find out. A table of most pairs is never so, since even a rough
/// drawing of its distances is what it is for.
bool is_far_from_flat(const Graph& graph);

}  // namespace isogon::host
