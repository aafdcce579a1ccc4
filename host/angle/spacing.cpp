#include "host/angle/spacing.h"

#include "host/graph/bounds.h"
#include "kernels/angle/spacing.h"

namespace isogon::host {

std::vector<float> local_spacing(kernels::Backend& backend, std::span<const Vec2d> points) {
  constexpr int kFinestCurve = 22;
  const Index size = std::ssize(points);
  kernels::HilbertCurve curve = bounds_of(points).curve(points.size());
  curve.bits = kFinestCurve;
  const Mirror<Vec2d> device_points(backend, points);
  const Buffer<std::uint64_t> keys(backend, size);
  const Buffer<Vertex> order(backend, size);
  backend.launch(size, kernels::PointKeys{device_points.data(), curve, keys.data(), order.data()});
  backend.sort_by_key(keys.data(), order.data(), size, 2 * curve.bits);
  // The curve misses some of the nearest, so a lower rank among its window comes to about the same distance. Among few
  // points, a high rank would measure the way to another cluster.
  constexpr Index kMostClusters = 5;
  const auto rank = std::min<Index>({kernels::MeasureSpacing::kHighestRank, size / kMostClusters + 1, size / 2});
  const Buffer<float> spacing(backend, size);
  backend.launch(
      size, kernels::MeasureSpacing{size, device_points.data(), order.data(), static_cast<int>(rank), spacing.data()});
  return spacing.to_vector();
}

}  // namespace isogon::host
