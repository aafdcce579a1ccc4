#pragma once

#include "host/plane/embedding.h"
#include "host/stage/run.h"

namespace isogon::host {

/// A drawing of a connected graph with this embedding and no crossing. It is the multilevel spring-electrical layout,
/// with every level kept plane. Edges are about as long as their lengths. It is plane even if the run is cut short.
Positions plane_layout(Run& run, const Graph& graph, const Embedding& embedding, double effort);

}  // namespace isogon::host
