#pragma once

#include "host/stage/run.h"

namespace isogon::host {

struct Pivots {
  std::vector<Vertex> vertices;
  std::vector<float> columns;  ///< For each pivot in turn, the distance of every vertex.
  std::vector<float> nearest;  ///< For each vertex, its distance from any pivot.

  void archive_state(StateArchive& archive) { archive(vertices, columns, nearest); }
};

/// How each pivot is chosen, by the vertices' distances from those before it.
enum class PivotChoice {
  furthest,
  by_chance,  ///< In proportion to that distance, so that a small part with many vertices gets its share.
};

/// The graph is connected, and has an edge.
void choose_pivots(Run& run, const Graph& graph, PivotChoice choice, std::uint64_t seed, Pivots& pivots);

/// The drawing by PivotMDS, at the scale of the distances.
Positions projection(const Graph& graph, const Pivots& pivots, std::uint64_t seed);

/// Draws a connected graph so that distances match shortest paths: PivotMDS (Brandes and Pich), then `epochs` of
/// stochastic descent (Zheng, Pawar and Goodman) on the edges and on the distances to the pivots.
Positions stress_layout(Run& run, const Graph& graph, int epochs, std::uint64_t seed);

}  // namespace isogon::host
