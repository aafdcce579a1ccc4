#pragma once

#include "host/stage/run.h"
#include "kernels/angle/confines.h"
#include "kernels/angle/weights.h"

namespace isogon::host {

struct AnnealSettings {
  int sweeps;  ///< Of each chain.
  int chains;
  double first_temperature;  ///< In crossings.
  double last_temperature;
  double first_reach;  ///< Of a move, in edge lengths.
  double last_reach;
  kernels::AnnealWeights weights;
  std::uint64_t seed;
  /// Whether the stress is taken against the distances in the given drawing. Groups and a flow bend shortest paths.
  bool keeps_distances = false;
  std::span<const kernels::Cell> cells = {};  ///< Empty, or for each vertex the cell that it stays in.
};

/// Anneals each of the components between `starts` that has a crossing, and keeps the result where its energy is lower.
/// The time for a sweep is quadratic in a component's size, and no degree may be above kernels::kMaxPairwiseDegree.
Positions anneal(Run& run, const Graph& graph, std::span<const Vertex> starts, const AnnealSettings& settings,
                 const Positions& start);

}  // namespace isogon::host
