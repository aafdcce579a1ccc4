// Drawings that fan out from a centre, with exact lengths.
#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// A tree with a direction for each edge.
struct Fan {
  std::vector<Vertex> order;  ///< Preorder from the root, with the children of each vertex anticlockwise.
  std::vector<Vertex> parents;
  std::vector<double> directions;  ///< Of the edge to each vertex from its parent, in turns.
};

/// The directions of the equal-angle drawing, in which no two edges cross whatever their lengths.
Fan equal_angle_fan(const Graph& tree, std::span<const Vec2d> guide = {});

/// Felsenstein's equal-angle drawing of a tree: exact lengths and no crossings. For a path or a star it is the optimum.
/// Edges keep the order that they have around each vertex in `guide`, if there is one.
Positions equal_angle_layout(const Graph& tree, std::span<const Vec2d> guide = {});

/// The shortest paths from near the centre of a connected graph that has lengths.
Graph spanning_tree(const Graph& graph);

}  // namespace isogon::host
