#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// The room left around a component: a fixed gap, and a share of its own size.
struct Spacing {
  double gap;
  double share;
};

/// Moves the components so that their boxes are close and do not overlap. The `anchored` ones stay, and the rest go
/// beside them.
void pack(std::span<const Vertex> component_of, const std::vector<bool>& anchored, const Spacing& spacing,
          Positions& positions);

/// Turns a component so that its long axis is horizontal.
void lay_flat(std::span<Vec2d> positions);

/// The vertices that are where an earlier one is. Unknown positions are passed over, and `preferred` vertices, of which
/// there may be none, count as earlier than all others.
std::vector<Vertex> coincident_vertices(const Positions& positions, std::span<const std::uint8_t> preferred);

/// Nudges vertices that are not `pinned` until no two are at one point.
void separate(Positions& positions, std::span<const std::uint8_t> pinned, double distance);

}  // namespace isogon::host
