#pragma once

#include "host/geometry/group_tree.h"

namespace isogon::host {

/// Gives each group a box whose area suits its size, as a treemap does, and maps its vertices into it. The boxes come
/// from halving the page again and again, by where the groups lie in the drawing, so neighbours stay near each other.
/// The drawing is tried at several turns, and the one with the shortest edges is kept. `positions` are of the vertices
/// from `first` on.
void tile_groups(const Graph& graph, Vertex first, const GroupTree& tree, double padding, std::span<Vec2d> positions);

}  // namespace isogon::host
