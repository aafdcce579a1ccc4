#pragma once

#include "host/lengths/edge_sets.h"
#include "host/stage/run.h"

namespace isogon::host {

struct Turning {
  int iterations;
  double wariness;  ///< Gaps resist far harder below this many times the tightest of the start.
};

/// Opens the angles and gaps of a drawing by turning its sets of edges, so that no length changes, splits stay
/// parallel, no `fixed` vertex moves and no crossing is added. Vertices from `first_bend` on are bends in edges.
/// Returns the least clearance that is left.
double turn_branches(Run& run, const Graph& graph, const EdgeSets& sets, std::span<const std::uint8_t> fixed,
                     Vertex first_bend, const Turning& turning, Positions& positions);

}  // namespace isogon::host
