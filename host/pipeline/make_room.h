#pragma once

#include "host/pipeline/recipe.h"

namespace isogon::host {

/// Changes a finished drawing so that no two of the problem's shapes overlap, and packs it again. `components` and
/// `positions` take in the bends. Unless pins or lengths set its scale the drawing may also grow: it is left at its old
/// scale, and the factor is returned. It is no step of `run`, so a checkpoint does not depend on the sizes.
double make_room(Run& run, const Problem& problem, const Options& options, std::span<const Vertex> components,
                 Positions& positions);

}  // namespace isogon::host
