#include <gmock/gmock.h>

#include <map>

#include "host/geometry/coincidence.h"
#include "host/geometry/point_tree.h"
#include "host/geometry/segment_tree.h"
#include "host/graph/components.h"
#include "host/graph/parallel.h"
#include "host/graph/paths.h"
#include "host/metrics/metrics.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

using testing::ElementsAre;

TEST(Graph, HasTheDistinctPairsOfItsEdgeList) {
  for (const Vertex size : {1, 7, 300}) {
    EdgeList list{size, {}, {}};
    std::set<std::pair<Vertex, Vertex>> expected;
    for (Vertex e = 0; e < 200 * size; ++e) {
      const Edge edge = list.edges.emplace_back(
          Edge{static_cast<Vertex>(kernels::mix(1, e) % size), static_cast<Vertex>(kernels::mix(2, e) % size)});
      if (edge.u != edge.v) expected.insert(std::minmax(edge.u, edge.v));
    }
    std::vector<std::pair<Vertex, Vertex>> found;
    for (const Edge& edge : list.graph().edges()) found.emplace_back(edge.u, edge.v);
    EXPECT_THAT(found, testing::ElementsAreArray(expected));
  }
}

TEST(Graph, OfManyBlocksAndPartsHasTheShortestOfEachPair) {
  constexpr Vertex kSize = 5000;
  EdgeList list{kSize, {}, {}};
  std::map<std::pair<Vertex, Vertex>, double> shortest;
  for (std::uint64_t e = 0; e < 60'000; ++e) {
    // Pairs often repeat, and the block from 2048 is empty.
    const auto u = static_cast<Vertex>(kernels::mix(1, e) % 2048);
    const auto v = static_cast<Vertex>(kSize - 1 - (u + kernels::mix(2, e) % 8) % 1900);
    list.edges.push_back(e % 2 == 0 ? Edge{u, v} : Edge{v, u});
    const double length = list.lengths.emplace_back(1 + kernels::mix(3, e) % 7);
    for (const auto& arc : {std::pair(u, v), std::pair(v, u)}) {
      double& least = shortest.try_emplace(arc, length).first->second;
      least = std::min(least, length);
    }
  }
  const Graph graph = list.graph();
  std::vector<std::pair<std::pair<Vertex, Vertex>, double>> found;
  for (Vertex v = 0; v < kSize; ++v)
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      found.push_back({{v, graph.targets[arc]}, graph.length(arc) * graph.unit});
  EXPECT_EQ(found, decltype(found)(shortest.begin(), shortest.end()));
}

TEST(Graph, HopsAreTheShortestPathsOverEdgesOfLengthOne) {
  EdgeList with_tail = scale_free(9000, 1);
  with_tail.append(path(300));
  with_tail.edges.push_back({17, 9000});
  with_tail.append(cycle(4));
  for (const EdgeList& list : {path(1), path(64), star(65), irregular_mesh(900, 2), with_tail}) {
    const Graph graph = list.graph();
    Graph with_lengths = graph;
    with_lengths.lengths.assign(graph.targets.size(), 1);
    for (const Vertex source : {Vertex{0}, graph.size() * 49 / 50}) {
      std::vector<double> hops;
      std::vector<double> paths;
      shortest_paths(graph, source, hops);
      shortest_paths(with_lengths, source, paths);
      EXPECT_EQ(hops, paths) << graph.size() << " vertices, from " << source;
    }
  }
}

TEST(Graph, KeepsTheShortestOfRepeatedEdgesAndGivesMissingLengthsTheMedian) {
  const Graph graph = EdgeList{4, {{0, 1}, {1, 0}, {1, 2}, {2, 3}}, {8, 2, 4, kMissing}}.graph();
  EXPECT_EQ(graph.length(graph.arc(0, 1)) * graph.unit, 2);
  EXPECT_EQ(graph.length(graph.arc(3, 2)) * graph.unit, 4);
}

TEST(Graph, ThatIsDerivedKeepsEachEdgesData) {
  EdgeList list = irregular_mesh(30, 1);
  for (const auto [u, v] : list.edges) list.lengths.push_back(1 + std::max(u, v) + 100 * std::min(u, v));
  const Graph graph = list.graph();
  const auto expect_lengths = [&](const Graph& derived, const auto& origin) {
    for (Vertex u = 0; u < derived.size(); ++u)
      for (const Vertex v : derived.neighbours(u))
        ASSERT_EQ(derived.length(derived.arc(u, v)) * derived.unit,
                  graph.length(graph.arc(origin(u), origin(v))) * graph.unit);
  };
  const std::vector<Vertex> order = find_components(graph).order;
  const auto same = [&](Vertex v) { return v % graph.size(); };
  expect_lengths(renumbered(graph, order), [&](Vertex v) { return order[v]; });
  expect_lengths(replicated(graph, 3), same);
  expect_lengths(slice(replicated(graph, 3), graph.size(), 2 * graph.size()), same);
  expect_lengths(subgraph(graph, std::span(list.edges).first(9)), same);
  std::vector<double> paths;
  std::vector<double> bent_paths;
  shortest_paths(graph, 7, paths);
  shortest_paths(subdivided(graph, 3), 7, bent_paths);
  for (Vertex v = 0; v < graph.size(); ++v) EXPECT_NEAR(bent_paths[v], paths[v], 1e-9);
}

TEST(Graph, ComponentsComeLargestFirst) {
  EdgeList list = path(1);
  list.append(cycle(5));
  list.append(path(2));
  const Components components = find_components(list.graph());
  EXPECT_THAT(components.starts, ElementsAre(0, 5, 7, 8));
  EXPECT_THAT(components.order, ElementsAre(1, 2, 5, 3, 4, 6, 7, 0));
}

TEST(Metrics, OfAUnitSquareWithOneDiagonalAreKnown) {
  EdgeList list = cycle(4);
  list.edges.push_back({0, 2});
  const Metrics metrics = measure(list.graph(), Positions{{0, 0}, {1, 0}, {1, 1}, {0, 1}});
  const double root2 = std::numbers::sqrt2;
  EXPECT_NEAR(metrics.angle, (45.0 / 120 + 90.0 / 180) / 2, 1e-12);
  EXPECT_NEAR(metrics.angle_p05, 45.0 / 120, 1e-12);
  EXPECT_NEAR(metrics.min_angle, 45, 1e-12);
  EXPECT_NEAR(metrics.length_error, std::sqrt(1 - (4 + root2) * (4 + root2) / 30), 1e-12);
  EXPECT_NEAR(metrics.stress, 1 - std::pow(4 + root2 + root2 / 2, 2) / (6 * 6.5), 1e-12);
  EXPECT_EQ(metrics.crossings, 0);
  EXPECT_EQ(metrics.neighbourhood, 1);
  EXPECT_EQ(metrics.crowding, 0);
}

TEST(Metrics, FindTheNarrowestAngleOfAllPairsAtAnyScale) {
  const Graph graph = scale_free(2500, 1).graph();
  const Positions positions = random_positions(graph.size());
  for (const double scale : {1e-200, 1.0, 1e200}) {
    const std::vector<double> ratios = angle_ratios(graph, {random_positions(graph.size(), scale), 0, {}});
    for (Vertex v = 0; v < graph.size(); ++v) {
      Positions ends;
      for (const Vertex u : graph.neighbours(v)) ends.push_back(positions[u]);
      const auto degree = static_cast<double>(ends.size());
      ASSERT_NEAR(ratios[v], degree < 2 ? 1 : smallest_angle(positions[v], ends) * degree / 360, 1e-9) << v;
    }
  }
}

TEST(Metrics, SeeACollapsedEdgeAndACrowdedVertex) {
  const Metrics metrics = measure(path(4).graph(), Positions{{0, 0}, {0, 0}, {1, 0}, {2, 0}});
  EXPECT_EQ(metrics.min_angle, 0);
  EXPECT_EQ(metrics.angle, 0.5);
  EXPECT_EQ(metrics.crowding, 0.5);
}

TEST(Metrics, CountTheCrossingsThatBruteForceFinds) {
  EdgeList with_hub = star(1100);
  with_hub.append(path(50));
  for (const EdgeList& list : {path(2), cycle(5), scale_free(333, 1), with_hub}) {
    const Graph graph = list.graph();
    const Positions positions = random_positions(graph.size());
    EXPECT_EQ(measure(graph, positions).crossings, std::ssize(crossing_pairs(graph, positions)));
  }
}

TEST(Metrics, EstimateCrossingsWhenTheyAreTooMany) {
  const Graph graph = path(4500).graph();
  const Positions positions = random_positions(graph.size());
  const CrossingCount exact = count_crossings(graph, positions, Index{1} << 40);
  const CrossingCount estimate = count_crossings(graph, positions, 1000);
  EXPECT_TRUE(exact.exact);
  EXPECT_FALSE(estimate.exact);
  EXPECT_NEAR(static_cast<double>(estimate.crossings) / static_cast<double>(exact.crossings), 1, 0.1);
  const CrossingCount among_pairs = count_crossings(graph, positions, 1'000'000, true);
  EXPECT_FALSE(among_pairs.exact);
  EXPECT_NEAR(static_cast<double>(among_pairs.crossings) / static_cast<double>(exact.crossings), 1, 0.01);
  EXPECT_NEAR(among_pairs.mean_angle, count_crossings(graph, positions, Index{1} << 40, true).mean_angle, 0.3);
}

TEST(Coincidence, FindsAllButTheFirstOrPreferredVertexAtEachPlace) {
  for (const Vertex size : {0, 1, 9, 5000}) {
    Positions positions;
    std::vector<std::uint8_t> preferred;
    for (Vertex v = 0; v < size; ++v) {
      positions.push_back(v % 11 == 10 ? kNowhere : random_point(kernels::mix(3, v) % size));
      preferred.push_back(v % 7 == 6 ? 1 : 0);
    }
    std::set<std::pair<double, double>> taken;
    std::vector<Vertex> expected;
    for (const int wanted : {1, 0})
      for (Vertex v = 0; v < size; ++v)
        if (preferred[v] == wanted && is_known(positions[v]) && !taken.emplace(positions[v].x, positions[v].y).second)
          expected.push_back(v);
    std::vector<Vertex> found = coincident_vertices(positions, preferred);
    std::ranges::sort(found);
    std::ranges::sort(expected);
    EXPECT_EQ(found, expected);
  }
}

TEST(ParallelGather, FindsWhatALoopDoesInTheSameOrder) {
  const auto find = [](Index i, std::vector<Index>& found) { found.insert(found.end(), i % 3, i); };
  for (const Index count : {0, 2, 4096, 50001}) {
    std::vector<Index> expected;
    for (Index i = 0; i < count; ++i) find(i, expected);
    EXPECT_EQ(host::parallel_gather<Index>(count, find), expected);
  }
}

TEST(PointTree, FindsTheNearestAsASortDoes) {
  const Positions positions = random_positions(301);
  const PointTree tree(positions);
  for (Vertex v = 0; v < 300; v += 13) {
    std::vector<Vertex> others;
    for (Vertex u = 0; u < positions.size(); ++u)
      if (u != v) others.push_back(u);
    std::ranges::sort(others, {}, [&](Vertex u) { return norm(positions[u] - positions[v]); });
    others.resize(v + 1);
    std::vector<Vertex> found = tree.nearest(v, v + 1);
    std::ranges::sort(found);
    std::ranges::sort(others);
    EXPECT_EQ(found, others);
  }
}

}  // namespace
}  // namespace isogon::test
