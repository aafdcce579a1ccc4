#pragma once

#include <algorithm>

#include "host/graph/graph.h"

namespace isogon::host {

/// The edges of a graph with lengths, in sets that can each turn as one with every cycle staying closed.
struct EdgeSets {
  enum class Kind : std::uint8_t {
    bridge,  ///< One edge, on no cycle.
    split,   ///< Parallel edges of one length that cut their block in two, as in a split network.
    rigid,   ///< Any other block of cycles, whole.
  };
  std::vector<std::uint32_t> of_arcs;
  std::vector<Kind> kinds;
  /// For each arc of a split: whether it points the way that the split's other forward arcs do.
  std::vector<bool> is_forward;

  Kind kind_of(Index arc) const { return kinds[of_arcs[arc]]; }
  bool has(Kind kind) const { return std::ranges::count(kinds, kind) > 0; }
};

/// Splits are taken from `graph.splits`, and from the parallelograms of the drawing.
EdgeSets find_edge_sets(const Graph& graph, const Positions& positions);

/// The drawing with the edges of each split exactly parallel and as long as they should be, as they are only nearly in
/// coordinates that were rounded. A component with more than one `fixed` vertex stays as it is.
Positions with_exact_splits(const Graph& graph, const EdgeSets& sets, std::span<const std::uint8_t> fixed,
                            const Positions& positions);

}  // namespace isogon::host
