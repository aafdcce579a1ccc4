#pragma once

#include "host/stage/run.h"
#include "kernels/angle/angle_cost.h"

namespace isogon::host {

struct UntangleSettings {
  int rounds;
  kernels::AngleCost cost;
  std::uint64_t seed;
};

/// Takes crossings away by swinging or mirroring whole branches, so that no length changes.
void untangle(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const UntangleSettings& settings,
              Positions& positions);

}  // namespace isogon::host
