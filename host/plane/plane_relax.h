#pragma once

#include <functional>

#include "host/global/level.h"
#include "host/plane/contraction.h"
#include "host/plane/triangulation.h"
#include "kernels/backend.h"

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
/// faces also repel one another.
void relax_in_plane(kernels::Backend& backend, int iterations, float decay, const std::function<bool()>& keep_going,
                    PlaneLevel& level);

}  // namespace isogon::host
