#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// Turns a component so that its long axis is horizontal.
void lay_flat(std::span<Vec2d> positions);

}  // namespace isogon::host
