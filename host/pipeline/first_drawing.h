#pragma once

#include "host/pipeline/recipe.h"
#include "host/stage/run.h"

namespace isogon::host {

/// The global layout: draws each component by the method that suits it, and sets them well apart.
void first_drawing(Run& run, const Problem& problem, const Recipe& recipe);

/// Marks the vertices of the components whose drawings cannot be bettered.
void fix_optimal_components(const Problem& problem, const Positions& positions, std::vector<std::uint8_t>& fixed);

}  // namespace isogon::host
