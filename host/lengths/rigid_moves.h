#pragma once

#include "host/stage/run.h"

namespace isogon::host {

struct RigidSettings {
  int rounds;
  kernels::AngleCost cost;
  Vertex first_bend;
  std::uint64_t seed;
};

/// Opens angles by moving whole parts of the drawing, so that no length changes and no crossing is added. Each move
/// depends on the last, so this runs on the host.
void rigid_moves(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const RigidSettings& settings);

}  // namespace isogon::host
