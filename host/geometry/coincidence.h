#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// The vertices that are where an earlier one is. Unknown positions are passed over, and `preferred` vertices, of which
/// there may be none, count as earlier than all others.
std::vector<Vertex> coincident_vertices(const Positions& positions, std::span<const std::uint8_t> preferred);

/// Nudges vertices that are not `pinned` until no two are at one point.
void separate(Positions& positions, std::span<const std::uint8_t> pinned, double distance);

}  // namespace isogon::host
