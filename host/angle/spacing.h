#pragma once

#include "host/graph/device_graph.h"

namespace isogon::host {

/// About how far each of the points is from its twelfth-nearest other.
std::vector<float> local_spacing(kernels::Backend& backend, std::span<const Vec2d> points);

}  // namespace isogon::host
