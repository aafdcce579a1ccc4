#pragma once

#include "host/stage/run.h"

namespace isogon::host {

/// Brings the spring-electrical drawing of the components between `starts` near to their lengths, by stiffening the
/// springs that are too long and softening the others. Repulsion meanwhile keeps it spread out, as a plain fit does
/// not.
void inflate_to_lengths(Run& run, Graph graph, std::span<const Vertex> starts, double effort, Positions& positions);

}  // namespace isogon::host
