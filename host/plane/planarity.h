// The planarity test, by Boyer and Myrvold's edge addition, from their library.
#pragma once

#include "host/plane/embedding.h"

namespace isogon::host {

bool is_planar(const Graph& graph);

/// The five or six branch vertices of a subdivided K5 or K3,3 in the graph. Empty if it is planar.
std::vector<Vertex> kuratowski_vertices(const Graph& graph);

/// One embedding of a connected planar graph, with no regard for how it would look.
Embedding any_embedding(const Graph& graph);

}  // namespace isogon::host
