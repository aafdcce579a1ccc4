#pragma once

#include <algorithm>

#include "host/graph/document.h"
#include "host/graph/graph.h"

namespace isogon::host {

/// The groups that a drawing keeps together, and the way that its arcs point.
struct Structure {
  std::shared_ptr<const Grouping> groups = {};  ///< Null for none.
  bool are_groups_own = false;                  ///< Whether they are Document::groups.
  Vec2d flow{0, 0};

  bool has_flow() const { return norm2(flow) > 0; }
};

/// Those that a graph supports, numbered from 0 for the largest.
struct Communities {
  std::vector<Vertex> of_vertices;  ///< kNoVertex for one that is in none.
  std::vector<Vertex> sizes;

  Vertex count() const { return static_cast<Vertex>(sizes.size()); }
};

/// Where the vertices of a graph are, and the bends in its edges.
struct Drawing {
  Positions positions;
  int bends_per_edge = 0;
  Positions bends = {};            ///< For each arc in turn, from its source to its target.
  double min_length = 0;           ///< If it is not 0, edges that are given as shorter are drawn this long.
  std::vector<Shape> shapes = {};  ///< Empty, or the room that was made for each vertex, in the units of the positions.
  double type_size = 0;            ///< If it is not 0, the shapes are those of the names, in type of this size.
  bool is_adjustable = false;  ///< Whether nothing fixes the positions, so that DOT output may make room for its nodes.
  Structure structure = {};
  std::optional<bool> is_network = {};       ///< Whether its largest component is one, if a layout has found that out.
  std::vector<Vertex> raw_communities = {};  ///< What the layout found on its way, for `find_communities`.

  bool is_finite() const {
    return std::ranges::all_of(positions, host::is_finite) && std::ranges::all_of(bends, host::is_finite);
  }
  std::span<const Vec2d> bends_of(Index arc) const {
    return std::span(bends).subspan(arc * bends_per_edge, bends_per_edge);
  }
  /// None for a loop.
  std::span<const Vec2d> bends_of(const Graph& graph, const Edge& edge) const {
    return bends_per_edge == 0 || edge.u == edge.v ? std::span<const Vec2d>() : bends_of(graph.arc(edge.u, edge.v));
  }
};

/// The drawing as a straight-line drawing of `subdivided(graph, bends_per_edge)`.
inline Positions with_bends_as_vertices(const Graph& graph, const Drawing& drawing) {
  Positions all = drawing.positions;
  graph.for_each_edge([&](Vertex /*u*/, Vertex /*v*/, Index arc) {
    for (const Vec2d& bend : drawing.bends_of(arc)) all.push_back(bend);
  });
  return all;
}

}  // namespace isogon::host
