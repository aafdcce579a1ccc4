// Which components must have no crossing, and how they get a drawing that has none.
#pragma once

#include "host/graph/drawing.h"
#include "host/pipeline/recipe.h"

namespace isogon::host {

/// A planar component without lengths that has up to 100 vertices besides those of its hanging trees, and with
/// Options::plane any planar one. The paper's embedder leaves all as they come, and so does a start that the user gave.
bool must_be_plane(const Problem& problem, Vertex component, const Options& options);

/// Throws Error if Options::plane cannot be had with these pins or this start.
void check_start_is_plane(const Problem& problem);

/// Draws the trees that must be plane and have no closed form.
void draw_plane_trees(Run& run, const Problem& problem, const std::vector<Vertex>& components, double effort,
                      Positions& positions);

/// Redraws each component that must be plane and is not, to resemble the snapshot's drawing. `graph` is the problem's,
/// with the lengths that are wanted. `are_trees_plane` saves checking those. Returns whether any was redrawn.
bool remove_crossings(Run& run, const Problem& problem, const Graph& graph, double effort, bool are_trees_plane);

/// Why not all is plane under Options::plane.
struct Obstruction {
  Vertex components = 0;              ///< That are not planar.
  std::vector<Vertex> vertices = {};  ///< The input's, at which a K5 or a K3,3 branches in the largest of them.
};
Obstruction find_obstruction(const Problem& problem);

/// Throws Error if a component that must be plane is not, by exact arithmetic on the coordinates that the user gets.
void check_result_is_plane(const Problem& problem, const Graph& input, const Drawing& drawing);

/// In a plane drawing they are evenly spread already, and are too close together for single moves to find room.
void fix_leaves_of_large_hubs(const Problem& problem, std::vector<std::uint8_t>& fixed);

}  // namespace isogon::host
