#include "host/metrics/stars.h"

#include <bit>
#include <numbers>

#include "host/graph/parallel.h"
#include "host/graph/sort_row.h"
#include "kernels/mma/exact.h"

namespace isogon::host {
namespace {

/// Puts the edges in their order around the vertex. Each is on the square |x| + |y| = 1.
void sort_around(std::span<Vec2d> edges) {
  thread_local std::vector<std::uint64_t> keys;
  thread_local Positions unsorted;
  // An edge's place in the row goes in the low bits of its key, so that plain integers are sorted.
  constexpr double kScale = 0x1p61;
  const std::uint64_t place_mask = std::bit_ceil(edges.size()) - 1;
  keys.resize(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto around = static_cast<std::int64_t>(std::copysign(1 - edges[i].x, edges[i].y) * kScale);
    keys[i] = (static_cast<std::uint64_t>(around) & ~place_mask) | i;
  }
  sort_row(std::span(keys));
  unsorted.assign(edges.begin(), edges.end());
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i] = unsorted[keys[i] & place_mask];
}

/// Reorders the edges, and scales them onto the square, where they compare without trigonometry.
double narrowest_angle(std::span<Vec2d> edges) {
  for (Vec2d& edge : edges) {
    const double size = std::abs(edge.x) + std::abs(edge.y);
    if (size == 0) return 0;
    edge = {edge.x / size, edge.y / size};
  }
  // Of three, each is beside both others in any order.
  if (edges.size() > 3) sort_around(edges);
  std::size_t narrowest = 0;
  double least = HUGE_VAL;
  for (std::size_t i = 0, before = edges.size() - 1; i < edges.size() && edges.size() > 2; before = i++) {
    const double openness = kernels::openness(edges[before], edges[i]);
    narrowest = openness < least ? i : narrowest;
    least = std::min(least, openness);
  }
  const Vec2d a = edges[narrowest == 0 ? edges.size() - 1 : narrowest - 1];
  const Vec2d b = edges[narrowest];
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
