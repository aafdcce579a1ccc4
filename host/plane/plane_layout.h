#pragma once

#include "host/graph/device_graph.h"
#include "host/plane/embedding.h"
#include "host/stage/run.h"

namespace isogon::host {

/// A drawing of a connected graph with no crossing, and the embedding that `embed` gives. It is the multilevel
/// spring-electrical layout, with every level kept plane. Edges are about as long as their lengths. It is plane even if
/// the run is cut short. Levels of fewer than `least_on_backend` vertices are done on the CPU.
Positions plane_layout(Run& run, const Graph& graph, const std::function<Embedding()>& embed, double effort,
                       Index least_on_backend = kLeastWorthCopying);

}  // namespace isogon::host
