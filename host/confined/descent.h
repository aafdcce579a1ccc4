#pragma once

#include <span>

#include "host/graph/graph.h"

namespace isogon::host {

/// Moves vertices along the flow, or against it, until every arc descends by `least`. Of moving arcs' heads on and
/// moving their tails back, it does what moves less. Where pins are too close for that, arcs descend by less, and
/// where pins contradict the flow, some arcs are left pointing back. `pinned` may be empty.
void make_arcs_descend(const Graph& graph, const Vec2d& flow, double least, std::span<const std::uint8_t> pinned,
                       std::span<Vec2d> positions);

/// How many of the arcs that are to descend do not.
Index count_arcs_not_descending(const Graph& graph, std::span<const Vec2d> positions);

}  // namespace isogon::host
