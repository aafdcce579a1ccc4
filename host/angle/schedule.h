#pragma once

#include "host/angle/mma_solver.h"

namespace isogon::host {

/// Who moves when. The vertices of one batch move at once: none are adjacent, and two share a neighbour only where it
/// has so many edges that they would otherwise need too many batches.
struct Schedule {
  std::vector<Vertex> vertices;
  std::vector<DegreeClasses> batches;
  std::vector<Vertex> hubs;  ///< They stay put, and their neighbours spread around them.
  Index largest_batch = 0;
};

Schedule plan_schedule(const Graph& graph, std::span<const std::uint8_t> fixed);

}  // namespace isogon::host
