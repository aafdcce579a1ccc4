#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// About how far each of the points is from its twelfth-nearest other, from those beside it along a Hilbert curve.
std::vector<float> local_spacing(std::span<const Vec2d> points);

}  // namespace isogon::host
