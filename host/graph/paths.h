#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// The lengths of the shortest paths from `source`, infinite where there is none.
void shortest_paths(const Graph& graph, Vertex source, std::vector<double>& distances);

}  // namespace isogon::host
