#pragma once

#include <span>

#include "host/graph/bounds.h"

namespace isogon::host {

/// One of the things that a group holds: a subgroup, or a vertex of its own.
struct Holding {
  Bounds box;
  Bounds pins;  ///< What the box could shrink to, if only the pinned vertices stayed. Empty if it has none.
  std::uint32_t id;
  bool is_group;
};

using Axis = double Vec2d::*;

/// Parts the holdings before `place` from the others.
struct GroupCut {
  Axis axis;
  std::size_t place;
};

/// Overlaps up to this much come from rounding.
inline constexpr double kNegligibleOverlap = 2e-3;

/// Reorders two or more holdings for the best cut: one that passes through none of them, along the side of a group,
/// and near their middle. Failing that, it is the one that needs the least movement. A cut across the `flow` must be
/// clear already. `depth` counts the cuts that led to these holdings.
GroupCut choose_cut(std::span<Holding> holdings, const Vec2d& flow, int depth);

}  // namespace isogon::host
