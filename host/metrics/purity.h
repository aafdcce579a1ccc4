#pragma once

#include "host/graph/document.h"

namespace isogon::host {

/// The share of a vertex's ten nearest that have its own value of the attribute. Vertices without one are left out.
double measure_purity(const Attribute& classes, const Positions& positions);

}  // namespace isogon::host
