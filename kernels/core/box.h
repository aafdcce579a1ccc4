#pragma once

#include "kernels/core/shape.h"

namespace isogon::kernels {

struct Box {
  Vec2f low{kHuge, kHuge};
  Vec2f high{-kHuge, -kHuge};

  ISOGON_HD void add(const Vec2f& point) {
    low = {min(low.x, point.x), min(low.y, point.y)};
    high = {max(high.x, point.x), max(high.y, point.y)};
  }
  ISOGON_HD void add(const Vec2f& centre, const Shape& shape) {
    add(centre - shape.bounds());
    add(centre + shape.bounds());
  }
};

}  // namespace isogon::kernels
