#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// Bends a drawing by the smooth displacement that best takes the strain out of its edges. Steps from vertex to vertex
/// are slow to remove a strain that spans the drawing, so this is to them what a coarse grid is in a multigrid method.
void remove_smooth_strain(const Graph& graph, Positions& positions);

}  // namespace isogon::host
