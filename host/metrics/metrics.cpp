#include "host/metrics/metrics.h"

#include <atomic>
#include <numeric>

#include "host/geometry/point_tree.h"
#include "host/geometry/ratio_spread.h"
#include "host/geometry/segment_tree.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"
#include "host/graph/paths.h"
#include "host/metrics/clearance.h"
#include "host/metrics/sample.h"
#include "host/metrics/stars.h"

namespace isogon::host {
namespace {

std::vector<Vertex> within_two_hops(const Graph& graph, Vertex v) {
  std::vector<bool> seen(graph.size());
  std::vector<Vertex> found;
  seen[v] = true;
  const auto reach = [&](Vertex u) {
    if (!seen[u]) found.push_back(u);
    seen[u] = true;
  };
  for (const Vertex u : graph.neighbours(v)) {
    reach(u);
    for (const Vertex w : graph.neighbours(u)) reach(w);
  }
  return found;
}

void measure_surroundings(const Graph& graph, const Positions& positions, Metrics& metrics) {
  double drawn = 0;
  double wanted = 0;
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    drawn += norm(positions[u] - positions[v]);
    wanted += graph.length(arc);
  });
  if (wanted == 0) return;
  const std::vector<Vertex> sample = sample_of_surroundings(graph.size());
  const PointTree tree(positions);
  std::vector<Vec2d> overlap_and_crowded(sample.size());
  parallel_for(
      sample.size(),
      [&](std::size_t i) {
        const Vertex v = sample[i];
        const std::vector<Vertex> related = within_two_hops(graph, v);
        if (related.empty()) return;
        const std::vector<Vertex> nearest = tree.nearest(v, related.size());
        std::vector<bool> is_near(graph.size());
        double closest = HUGE_VAL;
        for (const Vertex u : nearest) {
          is_near[u] = true;
          closest = std::min(closest, norm(positions[u] - positions[v]));
        }
        const auto shared =
            static_cast<double>(std::count_if(related.begin(), related.end(), [&](Vertex u) { return is_near[u]; }));
        double shortest = HUGE_VAL;
        for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) shortest = std::min(shortest, graph.length(arc));
        overlap_and_crowded[i] = {shared / (2 * static_cast<double>(related.size()) - shared),
                                  closest <= 0.1 * shortest * drawn / wanted ? 1.0 : 0.0};
      },
      16);
  const Vec2d total = std::accumulate(overlap_and_crowded.begin(), overlap_and_crowded.end(), Vec2d{0, 0});
  metrics.neighbourhood = total.x / static_cast<double>(sample.size());
  metrics.crowding = total.y / static_cast<double>(sample.size());
}

/// Pairs of edges that leave one vertex in the same direction, so that one hides the other.
std::int64_t count_hidden_edges(const Graph& graph, const Positions& positions) {
  std::atomic<std::int64_t> pairs = 0;
  parallel_chunks(graph.size(), 2048, [&](Index first, Index last) {
    std::vector<std::pair<double, double>> directions;
    for (auto v = static_cast<Vertex>(first); v < last; ++v) {
      directions.clear();
      for (const Vertex u : graph.neighbours(v)) {
        const Vec2d edge = positions[u] - positions[v];
        const double size = std::max(std::abs(edge.x), std::abs(edge.y));
        if (size > 0) directions.emplace_back(edge.x / size, edge.y / size);
      }
      std::ranges::sort(directions);
      for (std::size_t i = 1, alike = 0; i < directions.size(); ++i) {
        alike = directions[i] == directions[i - 1] ? alike + 1 : 0;
        if (alike > 0) pairs += static_cast<std::int64_t>(alike);
      }
    }
  });
  return pairs;
}

Metrics measure_locally(const Graph& graph, const Positions& positions, Vertex first_bend) {
  Metrics metrics;
  auto [ratios, lengths] = measure_stars(graph, positions);
  std::size_t corners = 0;
  for (Vertex v = 0; v < first_bend; ++v) {
    if (graph.degree(v) < 2) continue;
    metrics.min_angle = std::min(metrics.min_angle, 360 * ratios[v]);
    ratios[corners++] = ratios[v] * static_cast<double>(graph.degree(v));
  }
  ratios.resize(corners);
  if (corners > 0) {
    metrics.angle = std::accumulate(ratios.begin(), ratios.end(), 0.0) / static_cast<double>(corners);
    const auto percentile = ratios.begin() + std::ssize(ratios) / 20;
    std::nth_element(ratios.begin(), percentile, ratios.end());
    metrics.angle_p05 = *percentile;
  }
  metrics.length_error = std::sqrt(lengths.mean_square_error());
  return metrics;
}

Metrics measure_straight(const Graph& graph, const Positions& positions, Vertex first_bend, Extent extent) {
  Metrics metrics = measure_locally(graph, positions, first_bend);
  if (extent == Extent::local) return metrics;
  const Index work_limit = (extent == Extent::full ? 60'000'000 : 10'000'000) + 400 * graph.edge_count();
  const CrossingCount count = count_crossings(graph, positions, work_limit, true);
  metrics.crossings = count.crossings + count_hidden_edges(graph, positions);
  metrics.crossings_exact = count.exact;
  // Edges that hide one another cross at an angle of 0.
  if (metrics.crossings > 0)
    metrics.crossing_angle =
        count.mean_angle / 90 * static_cast<double>(count.crossings) / static_cast<double>(metrics.crossings);
  metrics.min_crossing_angle = metrics.crossings > count.crossings ? 0 : count.least_angle;
  if (extent == Extent::brief) return metrics;
  metrics.stress = measure_stress(graph, positions);
  measure_surroundings(graph, positions, metrics);
  const Clearance clearance = measure_clearance(graph, positions);
  metrics.clearance = clearance.mean;
  metrics.clearance_p01 = clearance.p01;
  return metrics;
}

}  // namespace

double measure_stress(const Graph& graph, const Positions& positions) {
  const std::vector<Vertex> sources = sample_vertices(graph.size(), graph.size() <= 20'000 ? 256 : 32);
  std::vector<RatioSpread> spreads(sources.size());
  parallel_for(
      sources.size(),
      [&](std::size_t i) {
        std::vector<double> paths;
        shortest_paths(graph, sources[i], paths);
        for (Vertex v = 0; v < graph.size(); ++v)
          if (paths[v] > 0 && std::isfinite(paths[v]))
            spreads[i].add(norm(positions[v] - positions[sources[i]]) / (paths[v] * graph.unit));
      },
      1);
  RatioSpread all;
  for (const RatioSpread& spread : spreads) all.add(spread);
  return all.mean_square_error();
}

std::vector<double> angle_ratios(const Graph& graph, const Drawing& drawing) {
  std::vector<double> ratios = (drawing.bends_per_edge == 0 ? measure_stars(graph, drawing.positions)
                                                            : measure_stars(subdivided(graph, drawing.bends_per_edge),
                                                                            with_bends_as_vertices(graph, drawing)))
                                   .narrowest;
  ratios.resize(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) ratios[v] *= static_cast<double>(std::max<Index>(graph.degree(v), 1));
  return ratios;
}

Metrics measure(const Graph& graph, const Positions& positions, Extent extent) {
  return measure_straight(graph, positions, graph.size(), extent);
}

Metrics measure(const Graph& graph, const Drawing& drawing, Extent extent) {
  if (drawing.min_length > 0)
    return measure(with_min_length(graph, drawing.min_length),
                   Drawing{drawing.positions, drawing.bends_per_edge, drawing.bends}, extent);
  if (drawing.bends_per_edge == 0) return measure(graph, drawing.positions, extent);
  return measure_straight(subdivided(graph, drawing.bends_per_edge), with_bends_as_vertices(graph, drawing),
                          graph.size(), extent);
}

}  // namespace isogon::host
