#pragma once

#include "host/graph/graph.h"
#include "host/stage/run.h"

namespace isogon::host {

/// One level of a hierarchy of communities. On all but the finest, a vertex is a community of the level below.
struct CommunityLevel {
  Graph graph;                        ///< Empty on the finest level, which is the input.
  std::vector<std::int32_t> weights;  ///< Of the arcs, for the modularity. Empty where all are 1.
  std::vector<float> pulls;           ///< Of the arcs, for a map.
  std::vector<Index> volumes;
  std::vector<Vertex> parents;  ///< For each vertex, the one of the next level that holds it.
};

struct CommunityTree {
  std::vector<CommunityLevel> levels;  ///< The finest comes first.
  std::vector<Vertex> communities;     ///< Of the input's vertices, numbered from 0.
};

/// The seed of the communities that are shown. It is fixed, so that `draw` colours a drawing as `layout` did.
inline constexpr std::uint64_t kCommunitySeed = 1;

/// The Louvain method on a connected graph, refined on the way back down. `pulls` is empty, or one for each arc, and is
/// summed on each level. A negative weight counts against a community that holds both its ends.
CommunityTree louvain(Run& run, const Graph& graph, std::uint64_t seed, std::vector<float> pulls = {});

/// The same in about half the time, with fewer rounds and no refinement.
std::vector<Vertex> rough_communities(Run& run, const Graph& graph, std::uint64_t seed);

/// Of the edges with positive weights.
double modularity(const Graph& graph, std::span<const Vertex> communities);

}  // namespace isogon::host
