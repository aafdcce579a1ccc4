#pragma once

#include "host/global/level.h"
#include "host/plane/contraction.h"
#include "host/plane/triangulation.h"
#include "host/stage/run.h"

namespace isogon::host {

/// One level of a plane drawing.
struct PlaneLevel {
  Triangulation mesh;
  Level bodies;           ///< The charges of the mesh's vertices, without the frame.
  std::vector<Tie> ties;  ///< For each edge of the graph.
};

/// How long a hop is drawn, on average.
double drawn_hop(const PlaneLevel& level);

/// Lets a level settle under springs and repulsion, as `relax` does, without a crossing. A vertex and the edge that it
/// faces also repel one another. It is done on `backend`, which need not be the run's.
void relax_in_plane(Run& run, kernels::Backend& backend, int iterations, float decay, PlaneLevel& level);

}  // namespace isogon::host
