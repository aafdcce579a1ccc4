#pragma once

#include "host/plane/embedding.h"

namespace isogon::host {

/// Turns over the pieces that hang between two vertices (Whitney's flips), so that each has its longer side toward the
/// longer face. Short faces then stay short, and little is nested. Each ring of `embedding` must be of one block.
/// An edge counts toward the length of a face by its entry in `widths`.
void shorten_faces(Embedding& embedding, std::span<const Index> widths);

}  // namespace isogon::host
