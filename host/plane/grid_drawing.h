#pragma once

#include "host/plane/embedding.h"

namespace isogon::host {

/// Schnyder's drawing of a connected plane graph of three or more vertices. Its coordinates are whole numbers below
/// the number of vertices, so no nesting is too deep for it, but it pays no heed to angles or lengths.
Positions grid_drawing(Embedding embedding);

}  // namespace isogon::host
