#pragma once

#include <functional>

#include "host/plane/embedding.h"
#include "kernels/backend.h"

namespace isogon::host {

/// A drawing of a connected graph with this embedding and no crossing. It is the multilevel spring-electrical layout,
/// with every level kept plane. Edges are about as long as their lengths. It is plane even if `keep_going` stops it.
Positions plane_layout(kernels::Backend& backend, const Graph& graph, const Embedding& embedding, double effort,
                       const std::function<bool()>& keep_going);

}  // namespace isogon::host
