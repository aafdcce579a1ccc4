#pragma once

#include <optional>

#include "host/graph/bounds.h"

namespace isogon::host {

/// A map is roughly round, so the corners of its page are free. This gives the shifts that put all the other boxes
/// there, `gap` apart and clear of the map, whose own box is the first. Empty if they would not fit a page a little
/// larger.
std::optional<Positions> pack_into_corners(std::span<const Vec2d> map, std::span<const Bounds> boxes, double gap);

}  // namespace isogon::host
