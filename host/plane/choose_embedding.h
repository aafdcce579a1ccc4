#pragma once

#include "host/plane/embedding.h"

namespace isogon::host {

/// An embedding of a connected planar graph that nests little. The outer face, the mirror image of each block and the
/// order of what hangs from one vertex are those of `guide`, a drawing that may have crossings.
Embedding choose_embedding(const Graph& graph, std::span<const Vec2d> guide);

/// The order of the equal-angle drawing, which keeps trunks straight.
Embedding tree_embedding(const Graph& tree);

}  // namespace isogon::host
