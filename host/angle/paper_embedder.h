#pragma once

#include "host/stage/run.h"

namespace isogon::host {

struct PaperSettings {
  int iterations;
  double radius;  ///< In typical edge lengths.
  int grid;
};

/// The paper's embedder: every vertex that is not `fixed` moves at once, by its springs and its MMA displacement.
Positions paper_embedder(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed,
                         const PaperSettings& settings, const Positions& start);

}  // namespace isogon::host
