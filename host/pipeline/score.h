#pragma once

#include "host/graph/graph.h"
#include "isogon/options.h"

namespace isogon::host {

/// The engine's own judgement of a finished layout, by which the best of several is kept. Lower is better.
double score_of(const Graph& graph, const Positions& positions, const Options& options);

}  // namespace isogon::host
