#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// True only if no two edges meet, other than at a common end. Edges that overlap from a common end make it false too.
/// Its time does not depend on the shape of the drawing, unlike a SegmentTree's, but it takes one thread.
bool sweeps_as_plane(const Graph& graph, const Positions& positions);

}  // namespace isogon::host
