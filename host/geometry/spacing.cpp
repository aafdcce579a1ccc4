#include "host/geometry/spacing.h"

#include <array>

#include "host/graph/bounds.h"
#include "host/graph/parallel.h"
#include "kernels/cpu/radix_sort.h"

namespace isogon::host {

std::vector<float> local_spacing(std::span<const Vec2d> points) {
  // The curve misses some of the nearest, so a lower rank among its window comes to about the same distance.
  constexpr Index kWindow = 33;
  constexpr Index kRank = 9;
  constexpr int kFinestCurve = 22;
  const Index size = std::ssize(points);
  kernels::HilbertCurve curve = bounds_of(points).curve(points.size());
  curve.bits = kFinestCurve;
  std::vector<std::uint64_t> keys(size);
  std::vector<Vertex> order(size);
  parallel_for(size, [&](Index v) {
    keys[v] = curve.key(points[v]);
    order[v] = static_cast<Vertex>(v);
  });
  kernels::radix_sort(keys.data(), order.data(), size, 2 * curve.bits);
  std::vector<float> spacing(size);
  const Index window = std::min(kWindow, size);
  // Among few points, a high rank would measure the way to another cluster.
  constexpr Index kMostClusters = 5;
  const Index rank = std::min({kRank, size / kMostClusters + 1, size / 2});
  constexpr Index kChunk = 2048;
  parallel_chunks(size, kChunk, [&](Index from, Index to) {
    const auto window_start = [&](Index place) { return std::clamp<Index>(place - window / 2, 0, size - window); };
    Positions along_curve;
    for (Index i = window_start(from); i < window_start(to - 1) + window; ++i) along_curve.push_back(points[order[i]]);
    for (Index place = from; place < to; ++place) {
      const Vec2d* around = &along_curve[window_start(place) - window_start(from)];
      const Vec2d own = along_curve[place - window_start(from)];
      // The least so far, in rising order. Keeping them takes no branch, which a selection would mispredict.
      std::array<double, kRank + 1> least{};
      least.fill(HUGE_VAL);
      for (Index i = 0; i < window; ++i) {
        const double distance2 = norm2(around[i] - own);
        ISOGON_UNROLL for (Index k = kRank; k > 0; --k) least[k] =
            kernels::min(least[k], kernels::max(least[k - 1], distance2));
        least[0] = kernels::min(least[0], distance2);
      }
      spacing[order[place]] = static_cast<float>(std::sqrt(least[rank]));
    }
  });
  return spacing;
}

}  // namespace isogon::host
