#include "host/graph/graph.h"

#include <algorithm>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

#include "host/graph/parallel.h"

namespace isogon::host {
namespace {

/// A length in medians. Its square must fit a float, and what is below a billionth is some other program's rounding
/// error.
float relative_length(double length, double median) {
  if (std::isnan(length)) return 1;
  return length < 1e-9 * median ? 0 : static_cast<float>(std::min(length / median, 1e15));
}

double median_positive(std::span<const double> lengths) {
  std::vector<double> positive;
  std::copy_if(lengths.begin(), lengths.end(), std::back_inserter(positive), [](double length) { return length > 0; });
  if (positive.empty()) return 1;
  const auto middle = positive.begin() + std::ssize(positive) / 2;
  std::nth_element(positive.begin(), middle, positive.end());
  return *middle;
}

/// Sorts each row by target, and then by length.
void sort_rows(Graph& graph) {
  parallel_chunks(graph.size(), 4096, [&](Index first, Index last) {
    std::vector<std::pair<Vertex, float>> row;
    for (auto v = static_cast<Vertex>(first); v < last; ++v) {
      if (!graph.has_lengths()) {
        std::sort(graph.targets.begin() + graph.begin(v), graph.targets.begin() + graph.end(v));
        continue;
      }
      row.clear();
      for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
        row.emplace_back(graph.targets[arc], graph.lengths[arc]);
      std::sort(row.begin(), row.end());
      for (Index i = 0; i < std::ssize(row); ++i)
        std::tie(graph.targets[graph.begin(v) + i], graph.lengths[graph.begin(v) + i]) = row[i];
    }
  });
}

void drop_repeats(Graph& graph) {
  Index kept = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    Vertex previous = kNoVertex;
    for (Index arc = std::exchange(graph.offsets[v], kept); arc < graph.end(v); ++arc) {
      if (graph.targets[arc] == previous) continue;
      if (graph.has_lengths()) graph.lengths[kept] = graph.lengths[arc];
      previous = graph.targets[kept++] = graph.targets[arc];
    }
  }
  graph.offsets.back() = kept;
  graph.targets.resize(kept);
  graph.targets.shrink_to_fit();
  if (graph.has_lengths()) graph.lengths.resize(kept);
}

}  // namespace

std::vector<Edge> Graph::edges() const {
  std::vector<Edge> list;
  list.reserve(edge_count());
  for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) { list.push_back({u, v}); });
  return list;
}

Graph build_graph(Vertex vertices, std::span<const Edge> edges, std::span<const double> lengths) {
  Graph graph;
  graph.unit = median_positive(lengths);
  graph.offsets.assign(Index{vertices} + 2, 0);
  // Each thread reads all the edges and writes only its own vertices' rows, so none needs an atomic.
  const Index share =
      edges.size() < 50'000 ? Index{vertices} : chunk_count(vertices, std::min(omp_get_max_threads(), 8));
  const auto for_each_arc = [&](auto use) {
    parallel_chunks(vertices, share, [&](Index first, Index last) {
      for (std::size_t e = 0; e < edges.size(); ++e) {
        const auto [u, v] = edges[e];
        if (u != v && u >= first && u < last) use(u, v, e);
        if (u != v && v >= first && v < last) use(v, u, e);
      }
    });
  };
  for_each_arc([&](Index from, Vertex /*to*/, std::size_t /*e*/) { ++graph.offsets[from + 2]; });
  std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
  graph.targets.resize(graph.offsets.back());
  if (!lengths.empty()) graph.lengths.resize(graph.targets.size());
  for_each_arc([&](Index from, Vertex to, std::size_t e) {
    const Index arc = graph.offsets[from + 1]++;
    graph.targets[arc] = to;
    if (!lengths.empty()) graph.lengths[arc] = relative_length(lengths[e], graph.unit);
  });
  graph.offsets.pop_back();
  sort_rows(graph);
  drop_repeats(graph);
  return graph;
}

void set_weights(Graph& graph, std::span<const Edge> edges, std::span<const double> weights) {
  constexpr double kWidestRatio = 100;
  const double median = median_positive(weights);
  graph.weights.assign(graph.targets.size(), 0);
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const auto [u, v] = edges[e];
    if (u == v) continue;
    const double weight = graph.weights[graph.arc(u, v)] + (std::isnan(weights[e]) ? 1 : weights[e] / median);
    graph.weights[graph.arc(u, v)] = graph.weights[graph.arc(v, u)] =
        static_cast<float>(std::clamp(weight, 1 / kWidestRatio, kWidestRatio));
  }
  const double total = std::accumulate(graph.weights.begin(), graph.weights.end(), 0.0);
  for (float& weight : graph.weights) weight *= static_cast<float>(static_cast<double>(graph.weights.size()) / total);
}

double mean_drawn_length(const Graph& graph, const Positions& positions) {
  double total = 0;
  graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) { total += norm(positions[u] - positions[v]); });
  return total / static_cast<double>(std::max<Index>(graph.edge_count(), 1));
}

void shortest_paths(const Graph& graph, Vertex source, std::vector<double>& distances) {
  distances.assign(graph.size(), std::numeric_limits<double>::infinity());
  distances[source] = 0;
  if (!graph.has_lengths()) {
    std::vector<Vertex> queue{source};
    for (std::size_t head = 0; head < queue.size(); ++head) {
      const Vertex u = queue[head];
      for (const Vertex v : graph.neighbours(u)) {
        if (!std::isinf(distances[v])) continue;
        distances[v] = distances[u] + 1;
        queue.push_back(v);
      }
    }
    return;
  }
  using Entry = std::pair<double, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier;
  frontier.emplace(0, source);
  while (!frontier.empty()) {
    const auto [distance, u] = frontier.top();
    frontier.pop();
    for (Index arc = graph.begin(u); arc < graph.end(u) && distance == distances[u]; ++arc) {
      const Vertex v = graph.targets[arc];
      const double through = distance + graph.lengths[arc];
      if (through >= distances[v]) continue;
      distances[v] = through;
      frontier.emplace(through, v);
    }
  }
}

}  // namespace isogon::host
