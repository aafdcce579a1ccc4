#pragma once

#include "host/pipeline/constraints.h"

namespace isogon::host {

/// The input as the pipeline works on it: each component a run of vertices, largest first, and a typical edge 1 long.
struct Problem {
  Problem(const Graph& input, const Constraints& constraints);

  Vertex component_count() const { return static_cast<Vertex>(starts.size() - 1); }
  bool is_tree(Vertex c) const {
    return (graph.begin(starts[c + 1]) - graph.begin(starts[c])) / 2 < starts[c + 1] - starts[c];
  }
  std::vector<Vertex> component_of_each() const;
  Vec2d to_user(const Vec2d& position) const { return origin + position * unit; }

  Graph graph;  ///< No length is zero.
  std::vector<Vertex> input_vertex;
  std::vector<Vertex> starts;
  Positions known;  ///< Empty, or the usable part of the start.
  std::vector<std::uint8_t> pinned;
  std::vector<bool> anchored;  ///< For each component: whether it has a known position, and so is not packed.
  Vec2d origin{0, 0};
  double unit = 1;
};

}  // namespace isogon::host
