// Communities are found where there are some, and nowhere else.
#include "host/communities/louvain.h"

#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "host/communities/support.h"
#include "host/graph/components.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

CommunityTree tree_of(const Graph& graph) {
  const auto cpu = kernels::make_cpu_backend();
  Run run(*cpu);
  return louvain(run, graph, 1, std::vector<float>(graph.targets.size(), 0.5F));
}

Communities supported_in(const Graph& graph) {
  const auto cpu = kernels::make_cpu_backend();
  Run run(*cpu);
  return find_communities(run, graph);
}

Graph largest_component(const Graph& graph) {
  const Components components = find_components(graph);
  return slice(renumbered(graph, components.order), 0, components.size(0));
}

/// By Newman's sum over all pairs.
double modularity_of_pairs(const Graph& graph, const std::vector<Vertex>& communities) {
  const auto arcs = static_cast<double>(graph.targets.size());
  double sum = 0;
  for (Vertex u = 0; u < graph.size(); ++u)
    for (Vertex v = 0; v < graph.size(); ++v)
      if (communities[u] == communities[v])
        sum += static_cast<double>(std::ranges::count(graph.neighbours(u), v)) -
               static_cast<double>(graph.degree(u) * graph.degree(v)) / arcs;
  return sum / arcs;
}

/// Blondel and others' method as they give it: one vertex at a time, until none moves.
std::vector<Vertex> serial_louvain(const Graph& graph) {
  const auto arcs = static_cast<double>(graph.targets.size());
  std::vector<Vertex> holders(graph.size());
  std::iota(holders.begin(), holders.end(), 0);
  for (bool has_merged = true; std::exchange(has_merged, false);) {
    std::vector<std::map<Vertex, double>> links(graph.size());
    std::vector<double> volumes(graph.size());
    for (Vertex u = 0; u < graph.size(); ++u) {
      volumes[holders[u]] += static_cast<double>(graph.degree(u));
      for (const Vertex v : graph.neighbours(u))
        if (holders[u] != holders[v]) ++links[holders[u]][holders[v]];
    }
    std::vector<Vertex> joined(graph.size());
    std::iota(joined.begin(), joined.end(), 0);
    std::vector<double> totals = volumes;
    for (bool has_moved = true; std::exchange(has_moved, false);) {
      for (Vertex u = 0; u < graph.size(); ++u) {
        std::map<Vertex, double> weights;
        for (const auto& [v, weight] : links[u]) weights[joined[v]] += weight;
        totals[joined[u]] -= volumes[u];
        const auto gain = [&](Vertex c) {
          return (weights.contains(c) ? weights[c] : 0) - totals[c] * volumes[u] / arcs;
        };
        for (const auto& [c, weight] : weights) {
          if (gain(c) <= gain(joined[u]) + 1e-9) continue;
          joined[u] = c;
          has_moved = has_merged = true;
        }
        totals[joined[u]] += volumes[u];
      }
    }
    for (Vertex& holder : holders) holder = joined[holder];
  }
  return holders;
}

TEST(Louvain, HasTheModularityOfTheSerialMethod) {
  for (const EdgeList& list : {planted_communities(1200, 1), scale_free(1500, 2), irregular_mesh(900, 3)}) {
    const Graph graph = largest_component(list.graph());
    const std::vector<Vertex> found = tree_of(graph).communities;
    EXPECT_NEAR(modularity(graph, found), modularity_of_pairs(graph, found), 1e-9);
    EXPECT_GT(modularity(graph, found), modularity_of_pairs(graph, serial_louvain(graph)) - 0.01) << list.vertices;
  }
}

TEST(Louvain, EachLevelSumsTheEdgesBetweenItsCommunities) {
  const Graph graph = largest_component(planted_communities(3000, 2).graph());
  const CommunityTree tree = tree_of(graph);
  ASSERT_GE(tree.levels.size(), 3);
  std::vector<Vertex> holders = tree.levels[0].parents;
  for (const CommunityLevel& level : std::span(tree.levels).subspan(1)) {
    std::map<std::pair<Vertex, Vertex>, int> expected;
    for (Vertex u = 0; u < graph.size(); ++u)
      for (const Vertex v : graph.neighbours(u))
        if (holders[u] != holders[v]) ++expected[{holders[u], holders[v]}];
    ASSERT_EQ(level.graph.targets.size(), expected.size());
    for (const auto& [ends, count] : expected) {
      EXPECT_EQ(level.weights[level.graph.arc(ends.first, ends.second)], count);
      EXPECT_EQ(level.pulls[level.graph.arc(ends.first, ends.second)], 0.5 * count);
    }
    for (Vertex& holder : holders) holder = level.parents[holder];
  }
}

TEST(Support, FindsPlantedCommunitiesAndNumbersThemBySize) {
  std::vector<Vertex> classes;
  const Communities found = supported_in(planted_communities(5000, 1, &classes).graph());
  EXPECT_TRUE(std::ranges::is_sorted(found.sizes, std::greater<>()));
  std::map<Vertex, std::map<Vertex, int>> votes;
  for (Vertex v = 0; v < classes.size(); ++v)
    if (found.of_vertices[v] != kNoVertex) ++votes[classes[v]][found.of_vertices[v]];
  int together = 0;
  for (const auto& [planted, counts] : votes)
    together += std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->second;
  EXPECT_GT(together, 0.95 * 5000);
}

TEST(Support, FollowsWeightsAndSigns) {
  for (const double between : {0.05, -1.0}) {
    const Communities found = supported_in(
        with_weights(clique(45), [&](const Edge& edge) { return edge.u % 3 == edge.v % 3 ? 1 : between; }));
    for (Vertex v = 0; v < 45; ++v) EXPECT_EQ(found.of_vertices[v], v % 3) << between;
  }
}

TEST(Support, GivesARandomGraphNone) {
  for (const auto& [size, edges] :
       {std::pair<Vertex, Vertex>{40, 100}, {300, 450}, {2000, 2400}, {1000, 8000}, {9000, 27'000}}) {
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
      EdgeList even{size, {}, {}};
      for (Vertex e = 0; e < edges; ++e)
        even.edges.push_back(
            {static_cast<Vertex>(kernels::mix(seed, e) % size), static_cast<Vertex>(kernels::mix(~seed, e) % size)});
      EXPECT_EQ(supported_in(even.graph()).count(), 0) << size << " vertices, seed " << seed;
    }
  }
  EdgeList rewired = planted_communities(6000, 1);
  for (std::size_t e = 1; e < rewired.edges.size(); ++e)
    std::swap(rewired.edges[e].v, rewired.edges[kernels::mix(1, e) % (e + 1)].v);
  EXPECT_EQ(supported_in(rewired.graph()).count(), 0);
}

}  // namespace
}  // namespace isogon::test
