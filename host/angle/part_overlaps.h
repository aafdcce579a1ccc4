// Two ways to part vertices that overlap. Both read the sizes from Graph::shapes.
#pragma once

#include "host/stage/run.h"
#include "kernels/angle/confines.h"

namespace isogon::host {

/// All that are not `fixed` push one another apart at once, for up to so many iterations. It keeps the flow, and
/// otherwise ignores edges.
void push_apart(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, int iterations,
                Positions& positions);

/// Moves each vertex that still overlaps to the nearest free place. One that is `guarded` goes only where it gains no
/// crossing, and stays if there is no such place near. Another `round` moves others. All keep to the flow, and to their
/// `cells` if there are any. Returns whether all are then apart.
bool move_to_free_places(const Graph& graph, std::span<const std::uint8_t> pinned,
                         std::span<const std::uint8_t> guarded, std::span<const kernels::Cell> cells, int round,
                         Positions& positions);

}  // namespace isogon::host
