// The stages of a plan. Each returns a new drawing of a part, and changes nothing else.
#pragma once

#include <functional>

#include "host/pipeline/recipe.h"

namespace isogon::host {

/// The drawing of a part, as it passes from stage to stage.
struct PartDrawing {
  Positions positions;         ///< Of the vertices, and then of any bends. Its components are well apart.
  double least_clearance = 0;  ///< The `clearance_p01` that a forest with lengths must keep.
  double growth = 1;           ///< The factor by which it must grow for its sizes to fit.

  void archive_state(StateArchive& archive) { archive(positions, least_clearance, growth); }
};

/// All that a stage is given.
struct Task {
  const Part& part;
  const Options& options;
  const Recipe& recipe;
  const PartDrawing& input;  ///< Empty for an initial layout.
  const Graph& graph;        ///< The part's, with the input's bends and with the lengths that weights imply.
  std::span<const std::uint8_t> pinned;  ///< For each vertex of `graph`.
  Guard guard;

  bool has_bends() const { return graph.size() > part.problem.graph.size(); }
};

PartDrawing run_stage(Stage stage, Run& run, const Part& part, const Options& options, const Recipe& recipe,
                      const PartDrawing& input);

/// The part's graph with so many bends on each edge, and with the lengths that its weights imply.
Graph wanted_graph(const Problem& problem, int bends);

/// Replaces the positions of each component by `draw(run, component)`. Small ones go side by side on the CPU, which
/// gives the same bytes.
void draw_each(Run& run, const Problem& problem, Positions& positions,
               const std::function<Positions(Run&, Vertex)>& draw);

/// For each vertex of Task::graph, whether the guard holds for it in this drawing. Empty if for none.
std::vector<std::uint8_t> guarded_vertices(const Task& task, const Positions& positions);

/// The components whose edges are meant to be uneven.
std::vector<UnevenComponent> uneven_components(const Task& task);

/// Marks the vertices of the components whose drawings cannot be bettered.
void fix_optimal_components(const Problem& problem, const Positions& positions, std::vector<std::uint8_t>& fixed);

/// Marks the vertices that the angle phase must leave alone, since it moves them one by one: those of splits, which it
/// would skew, and those of trees and split networks, unless the tolerance has been widened to let it stretch them.
void fix_turned_vertices(const Task& task, std::vector<std::uint8_t>& fixed);

/// Parts the groups of a part's drawing, if it has any. `shapes` may be empty.
void separate_groups(const Task& task, std::span<const Shape> shapes, Positions& positions);
/// The cell in which each vertex of Task::graph can move and keep the groups apart. Empty without groups.
std::vector<kernels::Cell> cells_of(const Task& task, std::span<const Shape> shapes, const Positions& positions);
/// The graph in which each edge wants about the length that it has, unless that is too short. Groups and a flow make
/// some edges long, and those must not drag their ends to the limits.
Graph with_drawn_lengths(Graph graph, const Positions& positions);

bool keeps_clearance(const Graph& graph, const Positions& positions, double least_clearance);

namespace stages {

using Function = PartDrawing(Run&, const Task&);

Function given_positions;
Function random_positions, equal_angle, polygon, planar_tree, communities, springs, radial, unfold, unfold_springs;
Function tiled_groups, gathered_groups, flow, hierarchy, confine;
Function fit_lengths, fit_lengths_in_plane, spread_tree, turn_branches;
Function remove_crossings, uncross_trees;
Function angles, anneal, paper_embedder, add_bends;
Function remove_overlaps;

}  // namespace stages

}  // namespace isogon::host
