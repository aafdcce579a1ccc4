#pragma once

#include "host/stage/run.h"

namespace isogon::host {

/// Draws a connected graph from its lengths. A stress layout has the right shape and no folds, but misses the lengths.
/// Its edges are then stiffened by degrees, while the other terms of the stress keep it open.
/// With a `start` it begins there, and the `fixed` vertices stay.
Positions unfold(Run& run, const Graph& graph, double effort, std::uint64_t seed,
                 std::span<const std::uint8_t> fixed = {}, std::span<const Vec2d> start = {});

}  // namespace isogon::host
