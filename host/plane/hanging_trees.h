#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// Swings and shortens branches of the small hanging trees that cross themselves.
void uncross_hanging_trees(const Graph& graph, Positions& positions);

}  // namespace isogon::host
