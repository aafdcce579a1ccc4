// Trees with lengths, and split networks.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <numeric>

#include "host/graph/bounds.h"
#include "host/graph/paths.h"
#include "host/lengths/turn_branches.h"
#include "host/metrics/metrics.h"
#include "tests/support/files.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

/// Every vertex against every edge, with walks from Floyd and Warshall's algorithm. In rising order.
std::vector<double> plain_clearances(const Graph& graph, const Positions& at) {
  const double mean = mean_drawn_length(graph, at);
  std::vector<std::vector<double>> walks(graph.size(), std::vector<double>(graph.size(), mean));
  for (Vertex v = 0; v < graph.size(); ++v) {
    walks[v][v] = 0;
    for (const Vertex u : graph.neighbours(v)) walks[v][u] = std::min(mean, norm(at[u] - at[v]));
  }
  for (Vertex via = 0; via < graph.size(); ++via)
    for (std::vector<double>& row : walks)
      for (Vertex v = 0; v < graph.size(); ++v) row[v] = std::min(row[v], row[via] + walks[via][v]);
  std::vector<double> ratios(graph.size(), 1);
  for (const auto [a, b] : graph.edges()) {
    const double length = norm(at[b] - at[a]);
    for (Vertex v = 0; v < graph.size(); ++v) {
      const double along = std::clamp(dot(at[v] - at[a], at[b] - at[a]) / length, 0.0, length);
      const double walk = std::min({mean, walks[v][a] + along, walks[v][b] + length - along});
      if (v != a && v != b) ratios[v] = std::min(ratios[v], distance_to_segment(at[v], at[a], at[b]) / walk);
    }
  }
  std::ranges::sort(ratios);
  return ratios;
}

TEST(Clearance, IsWhatBruteForceFinds) {
  for (const Graph& graph : {random_tree(210, 1, true).graph(), scale_free(150, 2).graph(), path(2).graph()}) {
    for (const Positions& at : {draw(graph, {.iterations = 0}).positions, random_positions(graph.size())}) {
      const std::vector<double> ratios = plain_clearances(graph, at);
      const Metrics metrics = measure(graph, at);
      EXPECT_NEAR(metrics.clearance, std::accumulate(ratios.begin(), ratios.end(), 0.0) / graph.size(), 1e-9);
      EXPECT_NEAR(metrics.clearance_p01, ratios[ratios.size() / 100], 1e-9);
    }
  }
}

EdgeList ladder(Vertex rungs) {
  EdgeList list{2 * rungs, {}, {}};
  for (Vertex v = 0; v < rungs; ++v) list.edges.push_back({v, rungs + v});
  for (Vertex v = 1; v < rungs; ++v) list.edges.push_back({v - 1, v});
  for (std::size_t e = 0; e < list.edges.size(); ++e) list.lengths.push_back(1.2 + random_point(e).x);
  return list;
}

TEST(Phylogeny, IsPlaneAndExactWithWiderAnglesAndGapsThanItsStart) {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    EdgeList forest = random_tree(40, seed, true);
    forest.append(outbreak_tree(60, seed));
    for (EdgeList list : {random_tree(200, seed, true), outbreak_tree(300, seed), phylogenetic_network(60, 0, seed),
                          ladder(60), forest}) {
      shuffle(list, seed);
      const Graph graph = list.graph();
      const Positions positions = draw(graph, {.preset = Preset::fast}).positions;
      const Metrics before = measure(graph, draw(graph, {.iterations = 0}));
      const Metrics after = measure(graph, positions);
      EXPECT_TRUE(crossing_pairs(graph, positions).empty());
      EXPECT_LE(worst_length_error(list, positions), 1e-6);
      EXPECT_GT(after.angle, before.angle);
      EXPECT_GT(after.clearance, 1.2 * before.clearance);
      EXPECT_GE(after.clearance_p01, before.clearance_p01);
      EXPECT_LT(after.stress, std::max(1.3 * before.stress, 0.07)) << list.vertices << " vertices, seed " << seed;
    }
  }
}

TEST(Phylogeny, LeavesRoomForANameBeyondEveryTip) {
  const Graph graph = random_tree(150, 3, true).graph();
  Positions positions = draw(graph).positions;
  const double room = bounds_of(positions).longer_side() / 50;
  for (Vertex v = 0; v < graph.size(); ++v)
    if (const Vec2d branch = positions[v] - positions[graph.neighbours(v)[0]]; graph.degree(v) == 1)
      positions[v] += branch * (room / norm(branch));
  EXPECT_TRUE(crossing_pairs(graph, positions).empty());
}

TEST(Turning, ChangesNoLengthMovesNoPinAndAddsNoCrossing) {
  const auto backend = kernels::make_cpu_backend();
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Graph graph = std::array{random_tree(50, seed), scale_free(40, seed), road_like(70, seed)}[seed % 3].graph();
    const Positions start = seed % 2 == 0 ? draw(graph, {.iterations = 0}).positions : random_positions(graph.size());
    std::vector<std::uint8_t> fixed(graph.size());
    for (Vertex v = 0; v < seed % 4; ++v) fixed[7 * v] = 1;
    Positions positions = start;
    host::Run run(*backend);
    const EdgeSets sets = find_edge_sets(graph, start);
    if (sets.has(EdgeSets::Kind::split)) continue;
    turn_branches(run, graph, sets, fixed, graph.size(), {30, 2}, positions);
    graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
      EXPECT_NEAR(norm(positions[u] - positions[v]), norm(start[u] - start[v]), 1e-9);
    });
    for (Vertex v = 0; v < graph.size(); ++v) EXPECT_TRUE(fixed[v] == 0 || positions[v] == start[v]) << seed;
    EXPECT_TRUE(std::ranges::includes(crossing_pairs(graph, start), crossing_pairs(graph, positions))) << seed;
    EXPECT_NE(positions, start);
  }
}

TEST(Clearance, IsKeptWhereCrossingsAreRuledOut) {
  // A tip that all but rests on the middle of another branch, with every angle at its best already.
  const Graph graph = path(5).graph();
  Constraints start{{{0, 0}, {2, 0}, {2.2, 1}, {1, 1}, {1, 0.001}}, {1, 1, 1, 1, 0}};
  EXPECT_GT(measure(graph, draw(graph, {.radius = 0.05}, start)).clearance_p01, 0.2);
}

using Splits = std::vector<std::pair<double, std::set<int>>>;

Document network_of(int taxa, const Splits& splits, bool with_cycle) {
  std::string text = fmt::format("#nexus\nbegin splits; dimensions ntax={} nsplits={};\n", taxa, splits.size());
  if (with_cycle) {
    text += "cycle";
    for (int taxon = 1; taxon <= taxa; ++taxon) text += fmt::format(" {}", taxon);
    text += ';';
  }
  text += "matrix\n";
  for (const auto& [weight, side] : splits) text += fmt::format("{} {},\n", weight, fmt::join(side, " "));
  return parse("s.nex", text + "; end;");
}

/// The distance along the network between two taxa is the weight of the splits that part them.
void expect_split_distances(const Document& document, int taxa, const Splits& splits) {
  const Graph graph = document.graph();
  std::map<int, Vertex> vertices;
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::istringstream names(value_of(document.vertex_attributes, "label", v));
    for (int taxon = 0; names >> taxon; names.ignore()) vertices[taxon] = v;
  }
  ASSERT_EQ(std::ssize(vertices), taxa);
  std::vector<double> paths;
  for (const auto& [a, from] : vertices) {
    shortest_paths(graph, from, paths);
    for (const auto& [b, to] : vertices) {
      double between = 0;
      for (const auto& [weight, side] : splits) between += side.contains(a) != side.contains(b) ? weight : 0;
      EXPECT_NEAR(paths[to] * graph.unit, between, 1e-5);
    }
  }
}

void expect_parallel_splits(const Document& document, const Positions& at) {
  std::map<std::uint32_t, Vec2d> firsts;
  for (std::size_t e = 0; e < document.edges.size(); ++e) {
    const Vec2d edge = at[document.edges[e].v] - at[document.edges[e].u];
    EXPECT_LT(norm(edge - firsts.emplace(document.splits[e], edge).first->second), 1e-9);
    EXPECT_NEAR(norm(edge), document.lengths[e], 1e-6);
  }
}

TEST(SplitNetwork, HasTheDistancesOfItsSplitsAndKeepsThemParallel) {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    const bool is_circular = seed % 2 == 0;
    constexpr int kTaxa = 9;
    std::set<std::set<int>> sides;
    for (std::uint64_t k = 0; k < (is_circular ? 16 : 6); ++k) {
      const std::uint64_t random = kernels::mix(seed, k);
      const auto [low, high] = std::minmax({2 + random % 8, 2 + random / 8 % 8});
      std::set<int> side{static_cast<int>(low)};
      for (std::uint64_t taxon = low; taxon <= high; ++taxon)
        if (is_circular || (random >> (20 + taxon)) % 2 == 0) side.insert(static_cast<int>(taxon));
      sides.insert(side);
    }
    Splits splits;
    for (const std::set<int>& side : sides) splits.emplace_back(1.25 + random_point(splits.size()).x, side);
    const Document document = network_of(kTaxa, splits, seed % 4 < 3);
    expect_split_distances(document, kTaxa, splits);
    expect_parallel_splits(document, document.positions);

    // Once by the file's splits, and once by the parallelograms of the start alone.
    Graph graph = document.graph();
    for (int pass = 0; pass < 2; ++pass, graph.splits.clear()) {
      const Positions positions = draw(graph, {.preset = Preset::fast}, {document.positions, {}}).positions;
      expect_parallel_splits(document, positions);
      EXPECT_GT(measure(graph, positions).angle, measure(graph, document.positions).angle) << seed;
      EXPECT_TRUE(!is_circular || crossing_pairs(graph, positions).empty()) << seed;
    }
  }
}

TEST(SplitNetwork, OfThreeSplitsThatAllConflictIsACube) {
  const Document cube = network_of(4, {{1, {1, 2}}, {1, {1, 3}}, {1, {1, 4}}}, true);
  EXPECT_EQ(cube.size(), 8U);
  EXPECT_EQ(cube.edges.size(), 12U);
}

TEST(SplitNetwork, OfATreeIsPlaneWithNoCycleGiven) {
  const Document tree =
      network_of(6, {{1, {2, 5}}, {1, {3, 6}}, {1, {2, 4, 5}}, {1, {2}}, {1, {5}}, {1, {3}}, {1, {6}}}, false);
  EXPECT_EQ(tree.edges.size(), 7U);
  EXPECT_TRUE(crossing_pairs(tree.graph(), tree.positions).empty());
}

TEST(SplitNetwork, ThatWouldBeTooLargeIsRefused) {
  Splits splits(24, {1, {}});
  for (int taxon = 1; taxon <= 60; ++taxon)
    for (std::size_t s = 0; s < splits.size(); ++s)
      if (kernels::mix(s, taxon) % 2 == 0) splits[s].second.insert(taxon);
  EXPECT_THAT([&] { network_of(60, splits, true); },
              testing::ThrowsMessage<Error>(testing::ContainsRegex("s.nex:[0-9]+: .*limit of 50000 vertices")));
}

TEST(SplitNetwork, IsFoundAmongTheOtherBlocksOfSplitsTree6) {
  const std::string head =
      "#nexus\nBEGIN SPLITSTREE6; DIMENSIONS nDataNodes=4; END;\n"
      "BEGIN TAXA; DIMENSIONS ntax=4; TAXLABELS [1] 'dropped' [2] 'a' [3] 'b c' [4] 'd'; END;\n"
      "BEGIN ALGORITHM; NAME 'Taxa Filter'; OPTIONS DisabledTaxa = 'dropped'; END;\n"
      "BEGIN TAXA; TITLE 'Working Taxa'; DIMENSIONS ntax=3; TAXLABELS [1] 'a' [2] 'b c' [3] 'd'; END;\n"
      "BEGIN SPLITS; TITLE 'Splits'; LINK ALGORITHM = 'Neighbor Net'; DIMENSIONS ntax=3 nsplits=3;\n"
      "FORMAT labels=left weights=yes confidences=yes; PROPERTIES fit=100 cyclic; CYCLE 1 2 3;\nMATRIX\n";
  const Document document =
      parse("w.stree6", head + "[1, size=1] s1 2.5 100 1,\ns2 0.5 90 1 3 | 2,\ns3 0 80 1 2,\n; END;");
  EXPECT_EQ(edges_of(document), "1-2:2.5 2-3:0.5");
  EXPECT_EQ(value_of(document.vertex_attributes, "label", 2), "b c");
  EXPECT_THAT(document.notices, testing::ElementsAre(testing::HasSubstr("1 of 3 splits")));
  EXPECT_THAT(refusal("w.stree6", head + "s1 2.5 100 1,\ns2 1 90 4,\n; END;"),
              testing::HasSubstr("w.stree6:10: '4' is not the number of a taxon"));
  EXPECT_THAT(refusal("w.stree6", head + "s1 2.5 100 1,\n; END;"),
              testing::HasSubstr("promises 3 splits, but lists 1"));
}

}  // namespace
}  // namespace isogon::test
