// Coarsening that keeps an embedding, so that each step can be undone in a plane drawing without a crossing.
#pragma once

#include <optional>

#include "host/plane/embedding.h"

namespace isogon::host {

/// What the spring model knows of an edge, as in Level.
struct Tie {
  float hops;
  float bundle;
};

/// One end of the edges that a vertex handed over when it was merged into a neighbour.
struct Flank {
  Dart own = kNoDart;     ///< The merged vertex's last dart on this side. None if it was a leaf.
  Dart shared = kNoDart;  ///< The neighbour's dart to the same vertex, if there is one, which took its place.
  Tie shared_before = {};
};

/// The target of `dart` was merged into its origin.
struct Merge {
  Dart dart;  ///< None for two that were not adjacent, but had both their neighbours in common.
  Vertex kept;
  Vertex gone;
  Flank right;  ///< Its darts ran anticlockwise from here.
  Flank left;
  /// For a leaf: the darts on either side of `dart`, and the share of the angle between them that came before it.
  Dart before = kNoDart;
  Dart after = kNoDart;
  float share = 0;
};

/// A connected plane graph, merged down to one vertex.
struct Contraction {
  std::vector<std::vector<Merge>> levels;  ///< The merges that lead from each to the next coarser one.
  std::vector<Tie> ties;                   ///< For each edge, as it was when it went.
  std::vector<float> charges;              ///< For each vertex, as it was when it went.

  template <class Archive>
  void archive_state(Archive& archive) {
    archive(levels, ties, charges);
  }
};

/// Light vertices go first. A tree loses only leaves and vertices of degree 2, so its coarse levels are its own trunks.
/// Gives up on a graph that shrinks so slowly that the time would be quadratic.
std::optional<Contraction> contract(const Graph& graph, Embedding embedding);

}  // namespace isogon::host
