// The checks of Options::plane.
#pragma once

#include "host/graph/drawing.h"
#include "host/pipeline/parts.h"

namespace isogon::host {

/// Throws Error if a part with given positions cannot be promised a plane drawing.
void check_start_is_plane(const Part& part);

/// Why not all is plane.
struct Obstruction {
  Vertex components = 0;              ///< That are not planar.
  std::vector<Vertex> vertices = {};  ///< The input's, at which a K5 or a K3,3 branches in the largest of them.
};
Obstruction find_obstruction(std::span<const Part> parts);

/// Throws Error if a component that must be plane is not, by exact arithmetic on the coordinates that the user gets.
void check_result_is_plane(std::span<const Part> parts, const Graph& input, const Drawing& drawing);

}  // namespace isogon::host
