#include "host/graph/derived.h"

#include <numeric>
#include <utility>

#include "host/graph/parallel.h"
#include "host/graph/sort_row.h"

namespace isogon::host {
namespace {

/// Fills in the data of `to`. `vertex_origin(v)` names the vertex of `from` that `v` stands for, or is kNoVertex for a
/// new one, whose values are zero. `arc_origin(v, arc)` names the arc that an arc of `v` stands for.
template <class VertexOrigin, class ArcOrigin>
Graph with_data_of(const Graph& from, Graph to, const VertexOrigin& vertex_origin, const ArcOrigin& arc_origin) {
  to.unit = from.unit;
  to.group_parents = from.group_parents;
  to.flow = from.flow;
  const auto carry_vertices = [&](auto array) {
    if ((from.*array).empty()) return;
    (to.*array).resize(to.size());
    parallel_for(to.size(), [&](Vertex v) {
      if (const Vertex origin = vertex_origin(v); origin != kNoVertex) (to.*array)[v] = (from.*array)[origin];
    });
  };
  const auto carry_arcs = [&](auto array) {
    if ((from.*array).empty()) return;
    (to.*array).resize(to.targets.size());
    parallel_for(to.size(), [&](Vertex v) {
      for (Index arc = to.begin(v); arc < to.end(v); ++arc) (to.*array)[arc] = (from.*array)[arc_origin(v, arc)];
    });
  };
  std::apply([&](auto... arrays) { (carry_vertices(arrays), ...); }, Graph::kVertexData);
  std::apply([&](auto... arrays) { (carry_arcs(arrays), ...); }, Graph::kArcData);
  return to;
}

}  // namespace

Graph renumbered(const Graph& graph, std::span<const Vertex> order) {
  Graph result;
  result.offsets = large_vector<Index>(graph.offsets.size());
  result.targets = large_vector<Vertex>(graph.targets.size());
  std::vector<Vertex> name = large_vector<Vertex>(graph.size());
  parallel_for(graph.size(), [&](Vertex v) { name[order[v]] = v; });
  parallel_for(graph.size(), [&](Vertex v) { result.offsets[v + 1] = graph.degree(order[v]); });
  std::partial_sum(result.offsets.begin(), result.offsets.end(), result.offsets.begin());
  // Three loops, so that the cache misses of the first two do not wait for the branches of a sort.
  constexpr Index kChunk = 1024;
  parallel_chunks(graph.size(), kChunk, [&](Index first, Index last) {
    const auto row = [&](Index v) { return result.targets.data() + result.offsets[v]; };
    for (Index v = first; v < last; ++v) {
      graph.prefetch_rows(order.subspan(v));
      std::ranges::copy(graph.neighbours(order[v]), row(v));
    }
    for (Vertex& target : std::span(row(first), row(last))) target = name[target];
    for (Index v = first; v < last; ++v) sort_row(std::span(row(v), row(v + 1)));
  });
  const Vertex* targets = result.targets.data();
  return with_data_of(
      graph, std::move(result), [&](Vertex v) { return order[v]; },
      [&](Vertex v, Index arc) { return graph.arc(order[v], order[targets[arc]]); });
}

Graph slice(const Graph& graph, Vertex first, Vertex last) {
  const Index base = graph.begin(first);
  Graph result;
  result.offsets.assign(graph.offsets.begin() + first, graph.offsets.begin() + last + 1);
  result.targets.assign(graph.targets.begin() + base, graph.targets.begin() + graph.begin(last));
  for (Index& offset : result.offsets) offset -= base;
  for (Vertex& target : result.targets) target -= first;
  return with_data_of(
      graph, std::move(result), [&](Vertex v) { return first + v; },
      [&](Vertex /*v*/, Index arc) { return base + arc; });
}

Graph gathered(const Graph& graph, std::span<const Vertex> vertices) {
  Graph result;
  result.offsets.resize(vertices.size() + 1);
  for (std::size_t v = 0; v < vertices.size(); ++v)
    result.offsets[v + 1] = result.offsets[v] + graph.degree(vertices[v]);
  result.targets = large_vector<Vertex>(result.offsets.back());
  parallel_for(result.size(), [&](Vertex v) {
    std::ranges::transform(graph.neighbours(vertices[v]), result.targets.begin() + result.begin(v),
                           [&](Vertex target) { return target - (vertices[v] - v); });
  });
  const Index* offsets = result.offsets.data();
  return with_data_of(
      graph, std::move(result), [&](Vertex v) { return vertices[v]; },
      [&](Vertex v, Index arc) { return graph.begin(vertices[v]) + arc - offsets[v]; });
}

Graph subdivided(const Graph& graph, int bends) {
  if (bends == 0) return graph;
  std::vector<Edge> pieces;
  std::vector<Index> whole_arcs;
  Vertex next = graph.size();
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    whole_arcs.push_back(arc);
    for (int piece = 0; piece <= bends; ++piece) {
      const Vertex to = piece < bends ? next++ : v;
      pieces.push_back({std::exchange(u, to), to});
    }
  });
  Graph result = build_graph(next, pieces);
  const Vertex* targets = result.targets.data();
  // The higher end of a piece is always a bend, whose number says which edge it is on.
  result = with_data_of(
      graph, std::move(result), [&](Vertex v) { return v < graph.size() ? v : kNoVertex; },
      [&](Vertex v, Index arc) { return whole_arcs[(std::max(v, targets[arc]) - graph.size()) / bends]; });
  // Each piece has the descent of its edge from the lower end, which is the order of the bends.
  for (Vertex v = 0; v < result.size() && !result.descents.empty(); ++v) {
    for (Index arc = result.begin(v); arc < result.end(v); ++arc) {
      const Vertex u = result.targets[arc];
      const Vertex end = graph.targets[whole_arcs[(std::max(u, v) - graph.size()) / bends]];
      if (u != end && (v == end || u < v)) result.descents[arc] = static_cast<std::int8_t>(-result.descents[arc]);
    }
  }
  result.lengths.resize(result.targets.size(), 1);
  for (float& length : result.lengths) length /= static_cast<float>(bends + 1);
  return result;
}

Graph subgraph(const Graph& graph, std::span<const Edge> edges) {
  Graph result = build_graph(graph.size(), edges);
  const Vertex* targets = result.targets.data();
  return with_data_of(
      graph, std::move(result), [](Vertex v) { return v; },
      [&](Vertex v, Index arc) { return graph.arc(v, targets[arc]); });
}

Graph with_min_length(Graph graph, double least) {
  if (!graph.has_lengths()) return graph;
  const double unit = std::max(graph.unit, least);
  for (float& length : graph.lengths) length = static_cast<float>(std::max(length * graph.unit, least) / unit);
  graph.unit = unit;
  return graph;
}

Graph with_lengths_of_weights(Graph graph) {
  if (graph.weights.empty()) return graph;
  double total = 0;
  for (const float weight : graph.weights) total += 1 / std::cbrt(pull_of(weight));
  graph.lengths.resize(graph.weights.size(), 1);
  const double scale = static_cast<double>(graph.weights.size()) / total;
  for (std::size_t arc = 0; arc < graph.weights.size(); ++arc)
    graph.lengths[arc] *= static_cast<float>(scale / std::cbrt(pull_of(graph.weights[arc])));
  return graph;
}

Graph replicated(const Graph& graph, int copies) {
  Graph result;
  for (int copy = 0; copy < copies; ++copy) {
    const Vertex first = result.size();
    for (Vertex v = 0; v < graph.size(); ++v) {
      for (const Vertex u : graph.neighbours(v)) result.targets.push_back(first + u);
      result.offsets.push_back(std::ssize(result.targets));
    }
  }
  return with_data_of(
      graph, std::move(result), [&](Vertex v) { return v % graph.size(); },
      [&](Vertex /*v*/, Index arc) { return arc % std::ssize(graph.targets); });
}

}  // namespace isogon::host
