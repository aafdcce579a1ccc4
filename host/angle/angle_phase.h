#pragma once

#include "host/stage/run.h"
#include "kernels/angle/confines.h"
#include "kernels/angle/weights.h"

namespace isogon::host {

/// A component whose edges are meant to be uneven. Each of its vertices moves within the spacing of those around it.
struct UnevenComponent {
  Vertex first;
  Vertex last;
  bool is_network;  ///< Its edges cross too often for single crossings to matter, so none is looked for.
};

struct AngleSettings {
  int sweeps;
  bool may_skip_sweeps;  ///< Among many crossings a sweep costs several times as much.
  double first_radius;   ///< In edge lengths. It cools from sweep to sweep.
  double last_radius;
  double heat;  ///< At the first sweep. It is gone after three quarters of them.
  int grid;
  kernels::MoveWeights weights;
  Vertex first_bend;
  std::vector<UnevenComponent> uneven = {};
  std::vector<std::uint8_t> guarded = {};  ///< Empty, or for each vertex whether its moves may add no crossing.
  std::vector<kernels::Cell> cells = {};   ///< Empty, or for each vertex the cell that it stays in.
  std::uint64_t seed;
};

/// Sweeps over the vertices, moving each to the best of its candidate places, and ties each loosely to its start.
Positions angle_phase(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const AngleSettings& settings,
                      const Positions& start);

}  // namespace isogon::host
