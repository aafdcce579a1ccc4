#pragma once

#include "host/stage/run.h"

namespace isogon::host {

/// Draws a connected graph so that its communities stand apart, with the forces of kernels/forces/communities.h.
Positions community_layout(Run& run, const Graph& graph, double effort, std::uint64_t seed);

}  // namespace isogon::host
