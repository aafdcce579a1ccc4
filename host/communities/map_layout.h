#pragma once

#include "host/graph/graph.h"
#include "host/stage/run.h"

namespace isogon::host {

/// Draws a connected network as a map, level by level down a hierarchy of its communities. The scale is arbitrary.
/// Unless it is null, `communities` gets those of that hierarchy.
Positions map_layout(Run& run, const Graph& graph, double effort, std::uint64_t seed,
                     std::vector<Vertex>* communities = nullptr);

}  // namespace isogon::host
