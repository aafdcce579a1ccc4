#pragma once

#include "host/lengths/turn_branches.h"

namespace isogon::host {

/// Improves on the equal-angle drawing of a forest with lengths, which `positions` must hold. Its trees lie between
/// `starts`, and edges no longer than `sliver` stand for branches of no length. Each tree ends up around the origin.
void spread_phylogenies(Run& run, const Graph& forest, std::span<const Vertex> starts, double sliver,
                        const Turning& turning, Positions& positions);

}  // namespace isogon::host
