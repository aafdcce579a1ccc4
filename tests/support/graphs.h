// Small graphs, and slow but plain ways to judge their drawings.
#pragma once

#include <numbers>
#include <set>

#include "host/graph/derived.h"
#include "host/pipeline/pipeline.h"
#include "host/selftest/generators.h"
#include "kernels/core/random.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::test {

using namespace host;

inline Vec2d random_point(std::uint64_t counter) { return widen(kernels::random_offset(kernels::mix(99, counter))); }

inline Positions random_positions(Vertex count, double reach = 1) {
  Positions positions(count);
  for (Vertex v = 0; v < count; ++v) positions[v] = random_point(v) * reach;
  return positions;
}

inline EdgeList path(Vertex size) {
  EdgeList list{size, {}, {}};
  for (Vertex v = 1; v < size; ++v) list.edges.push_back({v - 1, v});
  return list;
}

inline EdgeList cycle(Vertex size) {
  EdgeList list = path(size);
  list.edges.push_back({size - 1, 0});
  return list;
}

inline EdgeList square_grid(Vertex columns, Vertex rows) {
  EdgeList list{columns * rows, {}, {}};
  for (Vertex v = 0; v < list.vertices; ++v) {
    if (v % columns > 0) list.edges.push_back({v - 1, v});
    if (v >= columns) list.edges.push_back({v - columns, v});
  }
  return list;
}

inline EdgeList clique(Vertex size) {
  EdgeList list{size, {}, {}};
  for (Vertex u = 0; u < size; ++u)
    for (Vertex v = 0; v < u; ++v) list.edges.push_back({u, v});
  return list;
}

inline Graph with_weights(const EdgeList& list, const std::function<double(const Edge&)>& weight_of) {
  std::vector<double> weights(list.edges.size());
  std::ranges::transform(list.edges, weights.begin(), weight_of);
  Graph graph = list.graph();
  set_weights(graph, list.edges, weights);
  return graph;
}

/// A brick wall: the grid without every other upright.
inline EdgeList honeycomb(Vertex columns, Vertex rows) {
  EdgeList list = square_grid(columns, rows);
  std::erase_if(list.edges, [&](const Edge& edge) {
    return edge.v - edge.u == columns && (edge.u % columns + edge.u / columns) % 2 == 1;
  });
  return list;
}

/// A patch of triangles, with the lengths that its edges have once its vertices are shaken.
inline EdgeList measured_mesh(Vertex about, std::uint64_t seed) {
  EdgeList list = irregular_mesh(about, seed);
  const auto side = static_cast<Vertex>(std::lround(std::sqrt(list.vertices)));
  const auto place = [&](Vertex v) {
    const Vertex row = v / side;
    return Vec2d{1.0 * (v % side), 1.0 * row} + random_point(v) * 0.25;
  };
  for (const Edge& edge : list.edges) list.lengths.push_back(norm(place(edge.u) - place(edge.v)));
  return list;
}

/// Random points in a cube, each joined to its `k` nearest by an edge as long as their distance.
inline EdgeList nearest_neighbours(Vertex size, int dimensions, int k) {
  const auto coordinate = [](Vertex v, int axis) { return kernels::unit_interval(kernels::mix(axis, v)); };
  EdgeList list{size, {}, {}};
  for (Vertex u = 0; u < size; ++u) {
    std::vector<std::pair<double, Vertex>> others(size);
    for (Vertex v = 0; v < size; ++v) {
      others[v].second = v;
      for (int axis = 0; axis < dimensions; ++axis)
        others[v].first += kernels::square(coordinate(u, axis) - coordinate(v, axis));
    }
    std::ranges::partial_sort(others, others.begin() + k + 1);
    for (const auto& [distance2, v] : std::span(others).subspan(1, k)) {
      list.edges.push_back({u, v});
      list.lengths.push_back(std::sqrt(distance2));
    }
  }
  return list;
}

inline Drawing draw(const Graph& graph, const Options& options = {}, const Constraints& constraints = {}) {
  return lay_out(*kernels::make_cpu_backend(), graph, constraints, options).drawing;
}

inline std::vector<Part> parts_of(const Graph& graph, const Options& options = {},
                                  const Constraints& constraints = {}) {
  return split_into_parts(Problem(graph, constraints, options), options);
}

/// Between any two of the edges from `at`, in degrees.
inline double smallest_angle(const Vec2d& at, std::span<const Vec2d> neighbours) {
  double smallest = 180;
  for (std::size_t i = 0; i < neighbours.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Vec2d a = neighbours[i] - at;
      const Vec2d b = neighbours[j] - at;
      smallest = std::min(smallest, std::atan2(std::abs(cross(a, b)), dot(a, b)) * 180 / std::numbers::pi);
    }
  }
  return smallest;
}

inline double distance_to_segment(const Vec2d& point, const Vec2d& a, const Vec2d& b) {
  if (dot(point - a, b - a) <= 0) return norm(point - a);
  return dot(point - b, a - b) <= 0 ? norm(point - b) : std::abs(cross(b - a, point - a)) / norm(b - a);
}

/// By solving for the meeting point of every pair of edges.
inline std::set<std::pair<std::size_t, std::size_t>> crossing_pairs(const Graph& graph, const Positions& at) {
  const std::vector<Edge> edges = graph.edges();
  std::set<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Edge a = edges[i];
      const Edge b = edges[j];
      const double determinant = cross(at[a.v] - at[a.u], at[b.v] - at[b.u]);
      if (a.u == b.u || a.u == b.v || a.v == b.u || a.v == b.v ||
          std::abs(determinant) <= 1e-12 * norm(at[a.v] - at[a.u]) * norm(at[b.v] - at[b.u]))
        continue;
      const double s = cross(at[b.u] - at[a.u], at[b.v] - at[b.u]) / determinant;
      const double t = cross(at[b.u] - at[a.u], at[a.v] - at[a.u]) / determinant;
      if (s >= 0 && s <= 1 && t >= 0 && t <= 1) pairs.emplace(i, j);
    }
  }
  return pairs;
}

/// In the input's own units, over the edges that have a length.
inline double worst_length_error(const EdgeList& list, const Positions& at) {
  double worst = 0;
  for (std::size_t e = 0; e < list.edges.size(); ++e)
    if (list.lengths[e] > 0)
      worst = std::max(worst, std::abs(norm(at[list.edges[e].u] - at[list.edges[e].v]) / list.lengths[e] - 1));
  return worst;
}

inline bool are_finite_and_distinct(const Positions& positions) {
  std::set<std::pair<double, double>> seen;
  return std::ranges::all_of(positions, [&](const Vec2d& at) {
    return std::isfinite(at.x) && std::isfinite(at.y) && seen.emplace(at.x, at.y).second;
  });
}

}  // namespace isogon::test
