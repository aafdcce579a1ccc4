#pragma once

#include "host/plane/triangulation.h"

namespace isogon::host {

/// Moves all the vertices at once, each as far toward its entry in `moves` as keeps every triangle open, and leaves in
/// `moves` what was made of them. Only the end state counts, so a crowd can move together however tight it is.
void move_within_triangles(Triangulation& mesh, Positions& moves);

}  // namespace isogon::host
