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
/// More than an edge, or a row of single edges would read as one chain.
inline constexpr Spacing kClearlyApart{1.8, 0};

/// Moves the components so that their boxes are close and do not overlap. The `anchored` ones stay, and the rest go
/// beside them. `shapes` may be empty.
void pack(std::span<const Vertex> component_of, const std::vector<bool>& anchored, const Spacing& spacing,
          Positions& positions, std::span<const Shape> shapes = {});

}  // namespace isogon::host
