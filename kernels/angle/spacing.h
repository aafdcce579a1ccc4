// How far apart the points around each point are, from those beside it along a Hilbert curve.
#pragma once

#include "kernels/core/hilbert.h"

namespace isogon::kernels {

struct PointKeys {
  static constexpr const char* kName = "point_keys";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 50;
  const Vec2d* points;
  HilbertCurve curve;
  std::uint64_t* keys;
  Vertex* order;

  ISOGON_HD void operator()(Index v) const {
    keys[v] = curve.key(points[v]);
    order[v] = static_cast<Vertex>(v);
  }
};

struct MeasureSpacing {
  static constexpr const char* kName = "measure_spacing";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 300;
  static constexpr Index kWindow = 33;
  static constexpr int kHighestRank = 9;
  Index count;
  const Vec2d* points;
  const Vertex* order;
  int rank;  ///< Of the distance that is taken, among those in the window. The point's own is 0.
  float* spacing;

  ISOGON_HD void operator()(Index place) const {
    const Index window = min(kWindow, count);
    const Index first = min(max(place - window / 2, Index{0}), count - window);
    const Vec2d own = points[order[place]];
    // The least so far, in rising order. Keeping them takes no branch, which a selection would mispredict.
    float least[kHighestRank + 1];
    for (float& value : least) value = kHuge;
    for (Index i = first; i < first + window; ++i) {
      const auto distance2 = static_cast<float>(min<double>(norm2(points[order[i]] - own), kHuge));
      ISOGON_UNROLL for (int k = kHighestRank; k > 0; --k) least[k] = min(least[k], max(least[k - 1], distance2));
      least[0] = min(least[0], distance2);
    }
    float found = 0;
    ISOGON_UNROLL for (int k = 0; k <= kHighestRank; ++k) found = k == rank ? least[k] : found;
    spacing[order[place]] = sqrt(found);
  }
};

}  // namespace isogon::kernels
