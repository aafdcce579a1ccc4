#pragma once

#include "host/pipeline/problem.h"

namespace isogon::host {

/// Turns, mirrors and bends the drawing of a component so that it passes through the positions that are known.
void bend_to_known(const Problem& problem, Vertex component, Positions& positions);

}  // namespace isogon::host
