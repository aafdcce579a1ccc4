#pragma once

#include <algorithm>

#include "host/graph/derived.h"
#include "host/pipeline/constraints.h"
#include "isogon/options.h"

namespace isogon::host {

/// The input, or some of its components, as the pipeline works on it: each component a run of vertices, largest first,
/// and a typical edge 1 long.
struct Problem {
  Problem() = default;
  Problem(const Graph& input, const Constraints& constraints, const Options& options);

  /// These components alone, which are in rising order.
  Problem select(std::span<const Vertex> components) const;

  Vertex component_count() const { return static_cast<Vertex>(starts.size() - 1); }
  Vertex size_of(Vertex c) const { return starts[c + 1] - starts[c]; }
  Graph component(Vertex c) const { return slice(graph, starts[c], starts[c + 1]); }
  /// For each of the `points` of a drawing: the vertices, and then any bends.
  std::vector<Vertex> component_of_each(std::size_t points) const;
  Vec2d to_user(const Vec2d& position) const { return origin + position * unit; }
  /// Writes the positions of its vertices to their places in the input's order, in the input's units.
  void export_positions(const Positions& positions, Positions& of_input) const;
  Vec2d from_user(const Vec2d& position) const { return (position - origin) * (1 / unit); }

  Graph graph;                      ///< No length is zero, or plainly impossible for a straight edge.
  std::vector<float> bent_lengths;  ///< Those for edges with bends, if they are not the same.
  std::vector<Shape> shapes;        ///< In the user's units. They are kept out of `graph` until room is made for them.
  std::vector<Vertex> input_vertex;
  std::vector<Vertex> starts;
  Positions known;  ///< Empty, or the usable part of the start.
  std::vector<std::uint8_t> pinned;
  std::vector<bool> anchored;  ///< For each component: whether it has a vertex in `known`, and so is not packed.
  /// Empty, or the position of each vertex that is the only known one of its component. Such a component is drawn as if
  /// it had none, and is then moved there.
  Positions tethers;
  Vec2d origin{0, 0};
  double unit = 1;
  double sliver = 0;  ///< The length that stands for none.
};

}  // namespace isogon::host
