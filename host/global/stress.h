#pragma once

#include "host/stage/run.h"

namespace isogon::host {

/// Draws a connected graph so that distances match shortest paths: PivotMDS (Brandes and Pich), then `epochs` of
/// stochastic descent (Zheng, Pawar and Goodman) on the edges and on the distances to the pivots.
Positions stress_layout(Run& run, const Graph& graph, int epochs, std::uint64_t seed);

}  // namespace isogon::host
