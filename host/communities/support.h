// Modularity finds communities in any graph, a random one too. Only those that the graph supports are kept.
#pragma once

#include "host/graph/drawing.h"
#include "host/stage/run.h"

namespace isogon::host {

/// `found` is empty, or what `louvain` gave under kCommunitySeed for some components, with kNoVertex in the others. It
/// saves time, and does not change the result.
Communities find_communities(Run& run, const Graph& graph, std::span<const Vertex> found = {});

}  // namespace isogon::host
