#pragma once

#include "host/global/level.h"

namespace isogon::host {

/// A level that was made in a back end's memory.
struct CoarseLevel {
  DeviceLevel level;
  Buffer<Vertex> parents;  ///< For each vertex of the level below, its cluster.
  Buffer<Index> offsets;
  Buffer<Vertex> targets;
  Buffer<float> hops;
  Buffer<float> bundles;
  Buffer<float> charges;
  Buffer<std::uint32_t> components;

  std::pair<Graph, Level> on_host() const;
};

/// Merges matched pairs, and the vertices left over into a pair beside them.
CoarseLevel coarsen(kernels::Backend& backend, const DeviceLevel& fine, std::uint64_t seed);

}  // namespace isogon::host
