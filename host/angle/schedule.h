#pragma once

#include "host/angle/mma_solver.h"

namespace isogon::host {

/// Who moves when. The vertices of one batch move at once: none are adjacent, and two share a neighbour only where it
/// has so many edges that they would otherwise need too many batches.
struct Schedule {
  std::vector<Vertex> vertices;
  std::vector<DegreeClasses> batches;
  std::vector<DegreeClasses> hub_batches;  ///< Of the hubs that may move.
  std::vector<Vertex> hubs;
  Index largest_batch = 0;
};

/// A hub moves only if it has a scale of its own. `scales` may be empty.
Schedule plan_schedule(const Graph& graph, std::span<const std::uint8_t> fixed, std::span<const float> scales = {});

}  // namespace isogon::host
