#pragma once

#include "host/stage/run.h"

namespace isogon::host {

/// Moves vertices until every edge is within `tolerance` of its length, or else to a least-squares compromise.
/// Returns how many vertices have an edge that is not.
Index fit_lengths(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, double tolerance, int iterations,
                  Positions& positions);

}  // namespace isogon::host
