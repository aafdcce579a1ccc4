#pragma once

#include "host/global/level.h"
#include "host/stage/run.h"

namespace isogon::host {

/// Folds and twists are decided on the coarse levels, and by luck. So several copies of a small level are coarsened and
/// drawn in the same launches, each its own way, and each component takes the copy that came out best.
Positions best_of_several(Run& run, const Graph& graph, const Level& level, double effort, std::uint64_t seed);

}  // namespace isogon::host
