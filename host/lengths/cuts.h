// The ways in which one part of a drawing can move against the rest with no edge changing its length.
#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

struct Cut {
  enum class Motion {
    swing,  ///< The side turns about the cut vertex that it hangs from.
    twist,  ///< The side turns about its own end of a bridge.
    slide,  ///< A bridge turns, and the side goes along without turning.
  };
  Motion motion;
  Index first_vertex;  ///< The moving side, in Cuts::vertices.
  Index last_vertex;
  Edge link;  ///< An edge into the side: `u` stays and `v` moves.
};

struct Cuts {
  std::vector<Cut> cuts;
  std::vector<Vertex> vertices;

  std::span<const Vertex> side(const Cut& cut) const {
    return {vertices.data() + cut.first_vertex, vertices.data() + cut.last_vertex};
  }
};

/// A move costs as much as the side that it carries, so in a large, deep tree the trunk stays as it started.
inline Index side_budget(const Graph& graph) { return 50'000 + 6 * Index{graph.size()}; }

/// The cuts that move no fixed vertex, largest side first. The largest are left out, as far as it takes for all the
/// sides to sum to at most `budget` vertices.
Cuts find_cuts(const Graph& graph, std::span<const std::uint8_t> fixed, Index budget);

}  // namespace isogon::host
