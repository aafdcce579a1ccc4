#pragma once

#include "host/global/coarsen.h"
#include "host/stage/run.h"

namespace isogon::host {

struct Relaxation {
  int iterations;
  float decay;         ///< Repulsion falls as distance^-decay.
  float longest_step;  ///< At the start, in edge lengths.
};

/// Lets one level settle under springs and repulsion, at the scale where the two balance. `fixed` may be empty.
void relax(Run& run, const Graph& graph, const Level& level, const Relaxation& relaxation,
           std::span<const std::uint8_t> fixed, Positions& positions);

/// Centres each component at the origin, and scales it so that a hop is about one unit long.
void normalise(const Graph& graph, const Level& level, Positions& positions);

}  // namespace isogon::host
