// Keeps groups apart by guillotine cuts: each cut halves what a group holds, along one axis.
#pragma once

#include <span>

#include "host/geometry/group_tree.h"
#include "kernels/angle/confines.h"

namespace isogon::host {

/// A drawing whose groups are to be kept apart. Each span has an entry for each vertex of `tree`, or may be empty.
struct GroupedDrawing {
  const GroupTree& tree;
  double padding;
  std::span<const Shape> shapes;
  std::span<const std::uint8_t> pinned;
  Vec2d flow;  ///< As in Graph. No arc is turned against it.
};

/// The padding of the groups in a drawing whose edges are about 1 long. It leaves room for names as large as the
/// shapes'.
double padding_for(const GroupTree& tree, Vertex vertices, std::span<const Shape> shapes);

/// Moves groups and vertices until upright lines, one after another, part every group from all that is beside it.
/// Groups move as wholes, but where pins hold both sides of a line, the other vertices are folded back across it.
void separate_groups(const GroupedDrawing& drawing, std::span<Vec2d> positions);

/// For each vertex of such a drawing, the cell between those lines in which it can move without a group overlapping.
void find_cells(const GroupedDrawing& drawing, std::span<const Vec2d> positions, std::span<kernels::Cell> cells);

}  // namespace isogon::host
