#pragma once

#include "kernels/core/vec2.h"

namespace isogon::kernels {

/// The room that a vertex takes: an upright box, a disc, or with both a box with round corners.
struct Shape {
  Vec2f half;
  float radius;

  /// Half the width and height of the box around it.
  ISOGON_HD Vec2f bounds() const { return {half.x + radius, half.y + radius}; }
  ISOGON_HD Shape scaled(float factor) const { return {half * factor, radius * factor}; }
  /// How far it reaches to either side of a line through its centre.
  ISOGON_HD float beside(const Vec2f& along) const {
    return radius + (half.x * abs(along.y) + half.y * abs(along.x)) / (norm(along) + kTiny);
  }
};

/// The distance between two centres, over the least at which the shapes would not overlap in that direction. It is
/// exact for two discs and for two boxes, and otherwise errs on the low side.
template <class Real>
ISOGON_HD Real apartness(const Vec2<Real>& offset, const Shape& a, const Shape& b) {
  constexpr float kLeastRoom = 1e-15F;
  const Shape both{a.half + b.half, a.radius + b.radius + kLeastRoom};
  return max(max(abs(offset.x) * Real(1 / both.bounds().x), abs(offset.y) * Real(1 / both.bounds().y)),
             norm(offset) * Real(1 / (norm(both.half) + both.radius)));
}

}  // namespace isogon::kernels
