#pragma once

#include <functional>

#include "host/graph/graph.h"

namespace isogon::host {

/// Draws a connected graph so that distances match shortest paths: PivotMDS (Brandes and Pich), then `epochs` of
/// stochastic descent (Zheng, Pawar and Goodman) on the edges and on the distances to the pivots.
Positions stress_layout(
    const Graph& graph, int epochs, std::uint64_t seed, const std::function<bool()>& keep_going = [] { return true; });

}  // namespace isogon::host
