#pragma once

#include "kernels/core/graph_view.h"

namespace isogon::kernels {

/// One level of the hierarchy, in the back end's memory. A vertex stands for a cluster of the input's, and an edge for
/// a bundle of paths.
struct LevelView {
  GraphView graph;
  const float* hops;     ///< For each arc, the length of the shortest path that it stands for. Null where all are 1.
  const float* bundles;  ///< For each arc, how many of the input's edges it stands for. Null where all are 1.
  const float* charges;  ///< For each vertex, how many of the input's vertices it stands for.
  const std::uint32_t* components;  ///< In rising order.

  ISOGON_HD float hops_of(Index arc) const { return hops != nullptr ? hops[arc] : 1.0F; }
  ISOGON_HD float bundle_of(Index arc) const { return bundles != nullptr ? bundles[arc] : 1.0F; }
};

}  // namespace isogon::kernels
