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
  const Index rank = std::min(kRank, size / 2);
  parallel_for(size, [&](Index place) {
    std::array<double, kWindow> distances2{};
    const Index first = std::clamp<Index>(place - window / 2, 0, size - window);
    for (Index i = 0; i < window; ++i) distances2[i] = norm2(points[order[first + i]] - points[order[place]]);
    std::nth_element(distances2.begin(), distances2.begin() + rank, distances2.begin() + window);
    spacing[order[place]] = static_cast<float>(std::sqrt(distances2[rank]));
  });
  return spacing;
}

}  // namespace isogon::host
