#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// The room left around a component: a fixed gap, and a share of its own size.
struct Spacing {
  double gap;
  double share;
};

/// Room for each to grow in, until the last packing.
inline constexpr Spacing kWellApart{3, 0.3};

/// Moves the components so that their boxes are close and do not overlap. The `anchored` ones stay, and the rest go
/// beside them.
void pack(std::span<const Vertex> component_of, const std::vector<bool>& anchored, const Spacing& spacing,
          Positions& positions);

}  // namespace isogon::host
