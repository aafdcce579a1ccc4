#pragma once

#include "host/graph/bounds.h"
#include "host/pipeline/problem.h"

namespace isogon::host {

/// The box round each component. `positions` may have bends, and `shapes` may be empty.
std::vector<Bounds> boxes_of(const Problem& problem, const Positions& positions, std::span<const Shape> shapes = {});

/// The shifts that put the boxes close together, `gap` apart. Those that are to stay do, and the rest go beside them.
Positions pack(std::vector<Bounds> boxes, const std::vector<bool>& stays, double gap);

void shift_components(const Problem& problem, std::span<const Vec2d> shifts, Positions& positions);

/// Moves the components that are not anchored so that each has room to grow in, until the page is put together.
void set_apart(const Problem& problem, Positions& positions, std::span<const Shape> shapes = {});

}  // namespace isogon::host
