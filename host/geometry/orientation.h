#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// Turns a component so that its long axis is horizontal.
void lay_flat(std::span<Vec2d> positions);

/// The rigid motion, with or without a mirror, that brings the positions nearest to those of their targets that are
/// known (orthogonal Procrustes, in complex numbers).
void align(std::span<Vec2d> positions, std::span<const Vec2d> targets);

/// Scales a component about the origin, so that its edges are about as long as they should be.
void scale_to_lengths(const Graph& graph, Vertex first, Vertex last, Positions& positions);

}  // namespace isogon::host
