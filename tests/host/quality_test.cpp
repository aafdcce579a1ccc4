// How good the drawings are.
#include <gtest/gtest.h>

#include <numbers>

#include "host/graph/paths.h"
#include "host/lengths/attainable.h"
#include "host/lengths/untangle.h"
#include "host/metrics/metrics.h"
#include "host/pipeline/recipe.h"
#include "host/pipeline/score.h"
#include "io/read/read_graph.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

Metrics figures_for(EdgeList list, const Options& options = {}) {
  shuffle(list, options.seed);
  return measure(list.graph(), draw(list.graph(), options));
}

TEST(Optimum, IsReachedWithinOnePercent) {
  const std::vector<std::pair<EdgeList, double>> cases{
      {path(3), 180},           {path(200), 180},      {cycle(5), 108},         {cycle(90), 176},
      {star(7), 360.0 / 7},     {star(200), 1.8},      {square_grid(4, 4), 90}, {square_grid(30, 11), 90},
      {honeycomb(21, 12), 120}, {honeycomb(8, 7), 120}};
  for (const auto& [list, best_angle] : cases) {
    for (const std::uint64_t seed : {1, 2, 3}) {
      const Metrics metrics = figures_for(list, {.seed = seed});
      EXPECT_GE(metrics.min_angle, 0.99 * best_angle) << list.vertices << " vertices, seed " << seed;
      EXPECT_LE(metrics.length_error, 0.01);
      EXPECT_EQ(metrics.crossings, 0);
    }
  }
}

EdgeList cross_of_crosses() { return {8, {{0, 1}, {0, 2}, {0, 3}, {0, 4}, {4, 5}, {4, 6}, {4, 7}}, {}}; }

TEST(Optimum, IsReachedByTheOptimiserFromADisturbedStart) {
  const std::vector<std::pair<EdgeList, double>> cases{{path(6), 180}, {cycle(6), 120}, {star(5), 72},
                                                       {cycle(3), 60}, {star(12), 30},  {cross_of_crosses(), 90}};
  for (const auto& [list, best_angle] : cases) {
    const Graph graph = list.graph();
    Positions start = draw(graph).positions;
    for (Vertex v = 0; v < graph.size(); ++v) start[v] += random_point(v) * 0.2;
    ASSERT_LT(measure(graph, start).min_angle, 0.92 * best_angle);
    // A layout ties each vertex to its start, and leaves small gains alone.
    AngleSettings settings =
        recipe_for(parts_of(graph, {}, {start, {}})[0], {.iterations = 2000, .radius = 0.8}).angles;
    settings.weights.in_the_open.anchor = 0;
    settings.weights.least_gain = 1e-5F;
    const auto backend = kernels::make_cpu_backend();
    host::Run run(*backend);
    const Metrics metrics =
        measure(graph, angle_phase(run, graph, std::vector<std::uint8_t>(graph.size()), settings, start));
    EXPECT_GE(metrics.min_angle, 0.99 * best_angle) << list.vertices << " vertices";
    EXPECT_EQ(metrics.crossings, 0);
  }
}

TEST(Optimum, OfATreeWithNoClosedFormIsReachedWithinOnePercent) {
  const EdgeList fork{6, {{0, 1}, {0, 2}, {0, 3}, {3, 4}, {3, 5}}, {}};
  for (const std::uint64_t seed : {1, 2, 3}) {
    EXPECT_GE(figures_for(fork, {.seed = seed, .iterations = 300}).min_angle, 0.99 * 120);
    EXPECT_GE(figures_for(cross_of_crosses(), {.preset = Preset::quality, .seed = seed}).min_angle, 0.99 * 90);
  }
}

TEST(Effort, NeverGivesAWorseScore) {
  for (const EdgeList& list : {cycle(17), scale_free(60, 1), phylogenetic_network(12, 1, 3)}) {
    const Graph graph = list.graph();
    const auto score = [&](Options options) {
      options.iterations = 6;
      return score_of(graph, draw(graph, options).positions, options);
    };
    EXPECT_LE(score({.preset = Preset::quality}), score({}) + 1e-6) << list.vertices << " vertices";
    EXPECT_LE(score({.restarts = 3}), score({}) + 1e-6) << list.vertices << " vertices";
  }
  EXPECT_NEAR(figures_for(cycle(17), {.preset = Preset::quality}).min_angle, 180 - 360.0 / 17, 1e-6);
}

TEST(PapersGraphs, GetTheirFewestCrossings) {
  for (const auto& [name, crossings] : {std::pair{"petersen", 2U}, {"heawood", 3U}, {"herschel", 0U}}) {
    const Graph graph = io::read_graph(std::string(ISOGON_EXAMPLES "/") + name + ".edges").graph();
    for (const std::uint64_t seed : {1, 2}) {
      const Positions positions = draw(graph, {.preset = Preset::quality, .seed = seed}).positions;
      EXPECT_EQ(crossing_pairs(graph, positions).size(), crossings) << name << ", seed " << seed;
      EXPECT_GT(measure(graph, positions).min_angle, 10) << name;
    }
  }
}

TEST(AnglePhase, WidensAnglesWithoutAddingManyCrossings) {
  for (const EdgeList& list : {road_like(1500, 1), random_tree(700, 1), scale_free(300, 1)}) {
    const Metrics before = figures_for(list, {.iterations = 0});
    const Metrics after = figures_for(list);
    EXPECT_GT(1 - before.angle, 1.2 * (1 - after.angle));
    EXPECT_GT(after.angle_p05, before.angle_p05);
    EXPECT_LE(after.crossings, before.crossings + before.crossings / 10 + 5);
  }
}

TEST(PaperPreset, OpensAnglesThatSpringsAloneLeaveNarrow) {
  const EdgeList list = scale_free(60, 1);
  EXPECT_GT(figures_for(list, {.preset = Preset::paper}).angle,
            figures_for(list, {.preset = Preset::paper, .radius = 1e-9}).angle + 0.05);
  EXPECT_LT(figures_for(path(20), {.preset = Preset::paper}).length_error, 0.02);
}

TEST(Lengths, ATreeIsDrawnPlaneAndInItsOwnUnitsWithWiderAngles) {
  for (const double unit : {1e-7, 1.0, 1e9}) {
    EdgeList tree = random_tree(150, 4, true);
    for (double& length : tree.lengths) length *= unit;
    const Positions positions = draw(tree.graph()).positions;
    EXPECT_LE(worst_length_error(tree, positions), 0.01);
    EXPECT_TRUE(crossing_pairs(tree.graph(), positions).empty());
    EXPECT_GT(measure(tree.graph(), positions).angle,
              2 * measure(tree.graph(), draw(tree.graph(), {.iterations = 0})).angle);
  }
}

TEST(Lengths, MayBeZeroOrRangeOverAMillionToOne) {
  EdgeList tree = random_tree(200, 5, true);
  for (std::size_t e = 0; e < tree.lengths.size(); ++e)
    tree.lengths[e] = e % 9 == 0 ? 0 : std::pow(10.0, 3 * random_point(e).x);
  const Positions positions = draw(tree.graph()).positions;
  EXPECT_TRUE(are_finite_and_distinct(positions));
  EXPECT_LE(worst_length_error(tree, positions), 0.01);
  EXPECT_TRUE(crossing_pairs(tree.graph(), positions).empty());
  EXPECT_LT(norm(positions[tree.edges[0].u] - positions[tree.edges[0].v]), 1e-5);
}

TEST(Lengths, OfAMeshAreMetWhereTheyCanBe) {
  for (const Vertex side : {3, 8, 20}) {
    EdgeList mesh = irregular_mesh(side * side, side);
    const auto site = [&](Vertex v) {
      return Vec2d{1.0 * (v % side), std::floor(1.0 * v / side)} + random_point(v) * 0.25;
    };
    for (const Edge& edge : mesh.edges) mesh.lengths.push_back(norm(site(edge.u) - site(edge.v)));
    EXPECT_LE(worst_length_error(mesh, draw(mesh.graph()).positions), 0.01) << side;
  }
}

TEST(Lengths, OfASparseNetworkAreMet) {
  EdgeList roads = road_like(500, 1);
  const Positions truth = draw(roads.graph()).positions;
  for (const Edge& edge : roads.edges) roads.lengths.push_back(norm(truth[edge.u] - truth[edge.v]));
  const Positions positions = draw(roads.graph(), {.seed = 2}).positions;
  EXPECT_LE(worst_length_error(roads, positions), 0.01);
  EXPECT_LE(crossing_pairs(roads.graph(), positions).size(), crossing_pairs(roads.graph(), truth).size() + 2);
}

TEST(Lengths, ATreeStaysPlaneBesideAComponentThatCannot) {
  const EdgeList tree = random_tree(300, 8, true);
  EdgeList both = tree;
  EdgeList tangle = scale_free(40, 1);
  for (std::size_t e = 0; e < tangle.edges.size(); ++e) tangle.lengths.push_back(e % 5 == 0 ? 9 : 1);
  both.append(tangle);
  const Positions positions = draw(both.graph(), {.length_tolerance = 0.1}).positions;
  EXPECT_TRUE(crossing_pairs(tree.graph(), positions).empty());
  EXPECT_LE(worst_length_error(tree, positions), 0.1);
}

TEST(Lengths, AnImpossibleEdgeGivesWayAloneAndLeavesItsCycleOpen) {
  const EdgeList triangle{3, {{0, 1}, {1, 2}, {0, 2}}, {1, 1, 5}};
  const Positions positions = draw(triangle.graph()).positions;
  EXPECT_NEAR(norm(positions[0] - positions[1]), 1, 0.01);
  EXPECT_NEAR(norm(positions[1] - positions[2]), 1, 0.01);
  EXPECT_GT(norm(positions[0] - positions[2]), 1.9);
  EXPECT_GT(measure(triangle.graph(), positions).min_angle, 14);
  for (std::uint64_t seed = 1; seed <= 6; ++seed)
    EXPECT_LE(measure(triangle.graph(), draw(triangle.graph(), {.seed = seed, .bends = 3})).length_error, 0.01) << seed;
}

TEST(Lengths, ThatConflictOtherwiseGetTheLeastSquaresCompromise) {
  const EdgeList square{4, {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}, {1, 1, 1, 1, 1, 1}};
  const Positions positions = draw(square.graph()).positions;
  // The best is a square, and 4 (s - 1)^2 + 2 (s sqrt 2 - 1)^2 is least at s = (2 + sqrt 2) / 4.
  std::vector<double> drawn;
  drawn.reserve(square.edges.size());
  for (const Edge& edge : square.edges) drawn.push_back(norm(positions[edge.u] - positions[edge.v]));
  const double side = (2 + std::numbers::sqrt2) / 4;
  EXPECT_NEAR(std::ranges::min(drawn), side, 0.01);
  EXPECT_NEAR(std::ranges::max(drawn), side * std::numbers::sqrt2, 0.01);
}

TEST(Lengths, ExactlyTheEdgesWithAShorterWayRoundAreShortened) {
  for (const std::uint64_t seed : {1, 2, 3}) {
    EdgeList list = road_like(200, seed);
    list.append(scale_free(30, seed));
    for (std::size_t e = 0; e < list.edges.size(); ++e)
      list.lengths.push_back(std::pow(10.0, random_point(e + seed).x));
    const Graph given = list.graph();
    Graph shortened = given;
    ASSERT_TRUE(shorten_impossible_edges(shortened, 0));
    std::vector<double> paths;
    given.for_each_edge([&](Vertex u, Vertex v, Index arc) {
      shortest_paths(given, u, paths);
      EXPECT_EQ(shortened.length(arc), shortened.length(given.arc(v, u)));
      EXPECT_EQ(shortened.length(arc) < given.length(arc), paths[v] < given.length(arc));
      EXPECT_NEAR(shortened.length(arc) / paths[v], 0.97, 0.0301);
    });
  }
}

TEST(Lengths, APhylogeneticNetworkHasFewerCrossingsThanReticulations) {
  constexpr int kReticulations = 6;
  const EdgeList network = phylogenetic_network(150, kReticulations, 1);
  const Positions positions = draw(network.graph()).positions;
  EXPECT_LE(worst_length_error(network, positions), 0.01);
  EXPECT_LT(std::ssize(crossing_pairs(network.graph(), positions)), kReticulations);
}

TEST(Lengths, UntanglingChangesNoneAndTakesMostCrossingsAway) {
  for (const std::uint64_t seed : {1, 2, 3}) {
    const Graph graph = phylogenetic_network(20, 2, seed).graph();
    const Positions start = random_positions(graph.size());
    Positions positions = start;
    const auto backend = kernels::make_cpu_backend();
    host::Run run(*backend);
    untangle(run, graph, std::vector<std::uint8_t>(graph.size()), {10, {3, 0.12F, 0.025F, 1.1F}, seed}, positions);
    graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
      EXPECT_NEAR(norm(positions[u] - positions[v]), norm(start[u] - start[v]), 1e-9);
    });
    EXPECT_LT(5 * crossing_pairs(graph, positions).size(), crossing_pairs(graph, start).size());
  }
}

TEST(Lengths, AWiderToleranceBuysAngles) {
  const EdgeList tree = random_tree(900, 6, true);
  const Positions loose = draw(tree.graph(), {.length_tolerance = 0.3}).positions;
  EXPECT_LE(worst_length_error(tree, loose), 0.3);
  EXPECT_GT(measure(tree.graph(), loose).angle, measure(tree.graph(), draw(tree.graph())).angle + 0.01);
}

TEST(Lengths, ARowOfParallelEdgesIsOpened) {
  EdgeList ladder = square_grid(5, 3);
  ladder.lengths.assign(ladder.edges.size(), 1);
  Positions sheared;
  for (int row = 0; row < 3; ++row)
    for (int column = 0; column < 5; ++column) sheared.push_back({column + row * std::cos(0.2), row * std::sin(0.2)});
  const Positions positions = draw(ladder.graph(), {}, {sheared, {}}).positions;
  EXPECT_GT(measure(ladder.graph(), positions).min_angle, 75);
  EXPECT_LE(worst_length_error(ladder, positions), 0.01);
}

TEST(Bends, KeepEachEdgesTotalLengthAndWidenAngles) {
  const Graph graph = random_tree(60, 7, true).graph();
  const Drawing bent = draw(graph, {.bends = 2});
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    const std::span<const Vec2d> bends = bent.bends_of(arc);
    const double total =
        norm(bends[0] - bent.positions[u]) + norm(bends[1] - bends[0]) + norm(bent.positions[v] - bends[1]);
    EXPECT_NEAR(total / (graph.length(arc) * graph.unit), 1, 0.01);
  });
  EXPECT_LT(1 - measure(graph, bent).angle, 0.7 * (1 - measure(graph, draw(graph)).angle));
  EXPECT_TRUE(crossing_pairs(subdivided(graph, 2), with_bends_as_vertices(graph, bent)).empty());
}

TEST(Restarts, FindFewerCrossings) {
  std::int64_t once = 0;
  std::int64_t best_of_six = 0;
  for (const std::uint64_t seed : {1, 2, 3, 4}) {
    once += figures_for(scale_free(50, seed), {.preset = Preset::fast}).crossings;
    best_of_six += figures_for(scale_free(50, seed), {.preset = Preset::fast, .restarts = 6}).crossings;
  }
  EXPECT_LT(best_of_six, once);
}

}  // namespace
}  // namespace isogon::test
