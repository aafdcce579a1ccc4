#include "host/communities/support.h"

#include <numeric>

#include "host/communities/louvain.h"
#include "host/graph/components.h"
#include "host/graph/derived.h"
#include "host/stage/thresholds.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

/// The same degrees and weights, with the edges joined at random. Edges are swapped in pairs, so that none is lost as a
/// loop or a repeat.
Graph rewired(const Graph& graph, std::uint64_t seed) {
  constexpr Index kSwapsAnEdge = 3;
  std::vector<Edge> edges = graph.edges();
  std::vector<double> weights;
  graph.for_each_edge([&](Vertex /*u*/, Vertex /*v*/, Index arc) {
    if (!graph.weights.empty()) weights.push_back(graph.weights[arc]);
  });
  std::vector<Vertex> targets = graph.targets;
  const auto row = [&](Vertex v) { return std::span(targets).subspan(graph.begin(v), graph.degree(v)); };
  const auto may_join = [&](Vertex u, Vertex v) {
    return u != v &&
           (graph.degree(u) < graph.degree(v) ? std::ranges::count(row(u), v) : std::ranges::count(row(v), u)) == 0;
  };
  for (Index swap = 0; swap < kSwapsAnEdge * std::ssize(edges); ++swap) {
    const std::size_t first = swap % edges.size();
    const std::size_t second = kernels::mix(seed, swap) % edges.size();
    if (!weights.empty()) std::swap(weights[first], weights[second]);
    Edge& a = edges[first];
    Edge& b = edges[second];
    if (swap % 2 == 0) std::swap(b.u, b.v);
    if (!may_join(a.u, b.v) || !may_join(b.u, a.v)) continue;
    for (const auto [v, from, to] : {std::array{a.u, a.v, b.v}, {b.v, b.u, a.u}, {b.u, b.v, a.v}, {a.v, a.u, b.u}})
      *std::ranges::find(row(v), from) = to;
    std::swap(a.v, b.v);
  }
  Graph random = build_graph(graph.size(), edges);
  if (!weights.empty()) set_weights(random, edges, weights);
  return random;
}

/// Whether a partition's modularity is clearly above those of random graphs with the same degrees.
bool beats_chance(Run& run, const Graph& graph, std::span<const Vertex> communities) {
  // The modularity of a random graph varies by about 0.12 over the root of its edges.
  constexpr double kMargin = 0.45;
  constexpr double kLeastMargin = 0.02;
  constexpr Index kEdgesInAllTrials = 3000;
  constexpr Index kMostTrials = 8;
  const Index trials = std::clamp<Index>(kEdgesInAllTrials / graph.edge_count(), 1, kMostTrials);
  double chance = 0;
  for (Index trial = 0; trial < trials; ++trial) {
    const Graph random = rewired(graph, trial);
    chance += modularity(random, louvain(run, random, kCommunitySeed).communities) / static_cast<double>(trials);
  }
  return modularity(graph, communities) > chance + std::max(kMargin / std::sqrt(graph.edge_count()), kLeastMargin);
}

/// For each community, the share of the pairs of its members that meet again in another partition, beyond chance.
std::vector<double> recurrences(std::span<const Vertex> communities, std::span<const Vertex> others) {
  std::vector<Vertex> starts(std::ranges::max(communities) + 3);
  std::vector<double> other_sizes(std::ranges::max(others) + 1);
  for (const Vertex community : communities) ++starts[community + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Vertex> sorted(others.size());
  for (std::size_t v = 0; v < others.size(); ++v) {
    sorted[starts[communities[v] + 1]++] = others[v];
    ++other_sizes[others[v]];
  }
  std::vector<double> shares(starts.size() - 2);
  std::vector<double> met(other_sizes.size());
  for (std::size_t c = 0; c < shares.size(); ++c) {
    const std::span<const Vertex> members(sorted.data() + starts[c], sorted.data() + starts[c + 1]);
    const auto size = static_cast<double>(members.size());
    double again = 0;
    double chance = 0;
    for (const Vertex other : members) {
      again += 2 * met[other]++ / (size * (size - 1));
      chance += other_sizes[other] / (size * static_cast<double>(others.size()));
    }
    for (const Vertex other : members) met[other] = 0;
    shares[c] = size > 1 && chance < 1 ? (again - chance) / (1 - chance) : 0;
  }
  return shares;
}

/// Puts kNoVertex in place of the communities of a connected graph that it does not support.
void drop_unsupported(Run& run, const Graph& graph, std::vector<Vertex>& communities) {
  constexpr double kLeastRecurrence = 0.1;
  // A small or a sparse graph has so few good partitions that the same one recurs, even if it is random.
  const bool may_recur_by_chance =
      graph.edge_count() <= kMostEdgesToRewire || 2 * graph.edge_count() < 3 * Index{graph.size()};
  if (may_recur_by_chance && !beats_chance(run, graph, communities)) {
    std::ranges::fill(communities, kNoVertex);
    return;
  }
  const std::vector<double> shares = recurrences(communities, rough_communities(run, graph, kCommunitySeed + 1));
  for (Vertex& community : communities) community = shares[community] >= kLeastRecurrence ? community : kNoVertex;
}

/// Of equal ones, that with the earliest vertex comes first.
Communities numbered_by_size(std::vector<Vertex> labels) {
  std::vector<Vertex> sizes(labels.size());
  std::vector<Vertex> order;
  for (const Vertex label : labels)
    if (label != kNoVertex && sizes[label]++ == 0) order.push_back(label);
  std::ranges::stable_sort(order, std::greater<>(), [&](Vertex label) { return sizes[label]; });
  Communities communities;
  std::vector<Vertex> numbers(labels.size());
  for (const Vertex label : order) {
    numbers[label] = communities.count();
    communities.sizes.push_back(sizes[label]);
  }
  for (Vertex& label : labels) label = label == kNoVertex ? label : numbers[label];
  communities.of_vertices = std::move(labels);
  return communities;
}

}  // namespace

Communities find_communities(Run& run, const Graph& graph, std::span<const Vertex> found) {
  const Components components = find_components(graph);
  const Graph ordered = renumbered(graph, components.order);
  std::vector<Vertex> labels(graph.size(), kNoVertex);
  for (Vertex c = 0; c < components.count(); ++c) {
    const Vertex first = components.starts[c];
    const auto members = std::span(components.order).subspan(first, components.size(c));
    const Index edges = (ordered.begin(components.starts[c + 1]) - ordered.begin(first)) / 2;
    std::vector<Vertex> own(members.size(), kNoVertex);
    if (edges > std::ssize(members) && edges * kMostComponentsDivided >= graph.edge_count()) {
      const Graph copy = components.count() > 1 ? slice(ordered, first, components.starts[c + 1]) : Graph();
      const Graph& component = components.count() > 1 ? copy : ordered;
      if (found.empty() || found[members[0]] == kNoVertex) {
        own = louvain(run, component, kCommunitySeed).communities;
      } else {
        std::ranges::transform(members, own.begin(), [&](Vertex v) { return found[v]; });
      }
      drop_unsupported(run, component, own);
    }
    // Beside its giant, a random graph has only components with at most one cycle.
    const bool is_one =
        edges > std::ssize(members) && 2 * edges <= graph.edge_count() && std::ranges::min(own) == kNoVertex;
    for (std::size_t i = 0; i < members.size(); ++i)
      labels[members[i]] = is_one ? first : (own[i] == kNoVertex ? kNoVertex : first + own[i]);
  }
  return numbered_by_size(std::move(labels));
}

}  // namespace isogon::host
