#pragma once

#include "io/text/strings.h"

namespace isogon::io {

/// Whether every known position can be a longitude and a latitude.
bool are_degrees(const host::Positions& positions);

/// Turns degrees into metres from `centre`, by Mercator's projection, which keeps angles. Its scale is true at the
/// centre. If there is no centre yet, the middle of these positions becomes it.
void project_degrees(host::Positions& positions, std::optional<Vec2d>& centre);

}  // namespace isogon::io
