#pragma once

#include <algorithm>

#include "host/pipeline/constraints.h"
#include "isogon/options.h"

namespace isogon::host {

/// The input as the pipeline works on it: each component a run of vertices, largest first, and a typical edge 1 long.
struct Problem {
  Problem(const Graph& input, const Constraints& constraints, const Options& options);

  Vertex component_count() const { return static_cast<Vertex>(starts.size() - 1); }
  Vertex size_of(Vertex c) const { return starts[c + 1] - starts[c]; }
  bool is_tree(Vertex c) const {
    return (graph.begin(starts[c + 1]) - graph.begin(starts[c])) / 2 < starts[c + 1] - starts[c];
  }
  Index cycle_count() const { return graph.edge_count() + component_count() - graph.size(); }
  bool is_forest() const { return cycle_count() == 0; }
  /// Whether the lengths are far too few to decide the shape.
  bool is_floppy() const { return 2 * graph.edge_count() < 3 * Index{graph.size()}; }
  bool has_full_start() const { return !known.empty() && std::ranges::all_of(known, is_known); }
  std::vector<Vertex> component_of_each() const;
  Vec2d to_user(const Vec2d& position) const { return origin + position * unit; }
  /// The positions of the vertices, in the input's order and units.
  Positions in_users_terms(const Positions& positions) const;
  Vec2d from_user(const Vec2d& position) const { return (position - origin) * (1 / unit); }

  Graph graph;                      ///< No length is zero, or plainly impossible for a straight edge.
  std::vector<float> bent_lengths;  ///< Those for edges with bends, if they are not the same.
  std::vector<Shape> shapes;        ///< In the user's units. They are kept out of `graph` until room is made for them.
  std::vector<Vertex> input_vertex;
  std::vector<Vertex> starts;
  Positions known;  ///< Empty, or the usable part of the start.
  std::vector<std::uint8_t> pinned;
  std::vector<bool> anchored;          ///< For each component: whether it has a known position, and so is not packed.
  std::vector<bool> is_network;        ///< For each component: whether it is drawn by its communities.
  std::vector<std::uint8_t> is_plane;  ///< For each component: whether it must have no crossing.
  Vec2d origin{0, 0};
  double unit = 1;
  double sliver = 0;  ///< The length that stands for none.
};

}  // namespace isogon::host
