#pragma once

#include "host/lengths/rigid_moves.h"

namespace isogon::host {

/// Takes crossings away by swinging or mirroring whole branches, so that no length changes.
void untangle(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const RigidSettings& settings,
              Positions& positions);

}  // namespace isogon::host
