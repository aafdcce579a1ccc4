#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

struct Clearance {
  double mean = 1;
  double p01 = 1;
};

/// How far vertices stand from the edges that are not their own, over how far they are from them along the drawing.
Clearance measure_clearance(const Graph& graph, const Positions& positions);

}  // namespace isogon::host
