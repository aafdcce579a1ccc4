#include "host/metrics/stars.h"

#include <numbers>

#include "host/graph/parallel.h"
#include "kernels/mma/exact.h"

namespace isogon::host {
namespace {

/// Reorders the edges, and scales them onto the square |x| + |y| = 1, where they compare without trigonometry.
double narrowest_angle(std::span<Vec2d> edges) {
  for (Vec2d& edge : edges) {
    const double size = std::abs(edge.x) + std::abs(edge.y);
    if (size == 0) return 0;
    edge = {edge.x / size, edge.y / size};
  }
  Vec2d a = edges.back();
  Vec2d b = edges.front();
  // Of three, each is beside both others in any order.
  if (edges.size() > 3)
    std::ranges::sort(edges, {}, [](const Vec2d& edge) { return std::copysign(1 - edge.x, edge.y); });
  if (edges.size() > 2) {
    double least = HUGE_VAL;
    for (std::size_t i = 0, before = edges.size() - 1; i < edges.size(); before = i++) {
      const double openness = kernels::openness(edges[before], edges[i]);
      if (openness < least) std::tie(least, a, b) = std::tie(openness, edges[before], edges[i]);
    }
  }
  // atan2 takes twice as long.
  const double acute = std::atan(std::abs(cross(a, b) / dot(a, b))) / (2 * std::numbers::pi);
  return dot(a, b) < 0 ? 0.5 - acute : acute;
}

}  // namespace

Stars measure_stars(const Graph& graph, const Positions& positions) {
  constexpr Index kChunk = 1024;
  Stars stars{large_vector<double>(graph.size()), {}};
  std::vector<RatioSpread> lengths(chunk_count(graph.size(), kChunk));
  parallel_chunks(graph.size(), kChunk, [&](Index first, Index last) {
    // A loop of its own, so that its cache misses overlap.
    Positions ends(graph.offsets[last] - graph.offsets[first]);
    std::transform(graph.targets.begin() + graph.offsets[first], graph.targets.begin() + graph.offsets[last],
                   ends.begin(), [&](Vertex u) { return positions[u]; });
    RatioSpread spread;
    for (auto v = static_cast<Vertex>(first); v < last; ++v) {
      const std::span edges = std::span(ends).subspan(graph.begin(v) - graph.offsets[first], graph.degree(v));
      for (Index arc = graph.begin(v); Vec2d & edge : edges) {
        edge = edge - positions[v];
        if (const double wanted = graph.length(arc++); wanted > 0) spread.add(norm(edge) / (wanted * graph.unit));
      }
      stars.narrowest[v] = edges.size() < 2 ? 1 : narrowest_angle(edges);
    }
    lengths[first / kChunk] = spread;
  });
  for (const RatioSpread& part : lengths) stars.lengths.add(part);
  return stars;
}

}  // namespace isogon::host
