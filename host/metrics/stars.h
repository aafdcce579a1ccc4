#pragma once

#include "host/geometry/ratio_spread.h"
#include "host/graph/graph.h"

namespace isogon::host {

/// What can be told from each vertex's own edges.
struct Stars {
  /// Each vertex's angle, in turns; 1 below degree 2, and 0 where an edge has no length.
  std::vector<double> narrowest;
  RatioSpread lengths;  ///< Drawn over wanted, from both ends of each edge.
};

Stars measure_stars(const Graph& graph, const Positions& positions);

}  // namespace isogon::host
