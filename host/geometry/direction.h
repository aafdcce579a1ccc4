#pragma once

#include <numbers>

#include "host/graph/graph.h"

namespace isogon::host {

inline Vec2d direction_at(double turns) {
  return {std::cos(2 * std::numbers::pi * turns), std::sin(2 * std::numbers::pi * turns)};
}

}  // namespace isogon::host
