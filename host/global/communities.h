#pragma once

#include "host/stage/run.h"

namespace isogon::host {

/// Draws the component from `first` up to `last` so that its communities stand apart, with the forces of
/// kernels/forces/communities.h. It is one step of the run, and leaves its drawing in that range of the snapshot.
void community_layout(Run& run, const Graph& graph, Vertex first, Vertex last, double effort, std::uint64_t seed);

}  // namespace isogon::host
