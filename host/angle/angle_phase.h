#pragma once

#include "host/stage/run.h"

namespace isogon::host {

/// A component whose edges are meant to be uneven. Each of its vertices moves within the spacing of those around it.
struct UnevenPart {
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
  bool no_new_crossings;
  Vertex first_bend;
  std::vector<UnevenPart> uneven_parts = {};
  std::vector<std::pair<Vertex, Vertex>> plane_parts = {};  ///< Ranges of vertices whose edges may gain no crossing.
  std::uint64_t seed;
};

/// Sweeps over the vertices, moving each to the best of its candidate places. It starts from the snapshot's positions,
/// and is tied to its anchors.
void angle_phase(Run& run, const Graph& graph, std::span<const std::uint8_t> fixed, const AngleSettings& settings);

}  // namespace isogon::host
