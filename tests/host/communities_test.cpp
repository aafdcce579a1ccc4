// Networks with communities, uneven starts, and weights.
#include <gtest/gtest.h>

#include <map>

#include <numeric>
#include "host/angle/spacing.h"
#include "host/geometry/point_tree.h"
#include "host/graph/bounds.h"
#include "host/metrics/metrics.h"
#include "host/metrics/purity.h"
#include "kernels/forces/map.h"
#include "kernels/mma/displacement.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

Attribute attribute_of(const std::vector<Vertex>& classes) {
  Attribute attribute("class");
  for (Vertex v = 0; v < classes.size(); ++v) attribute.set(v, {std::to_string(classes[v])});
  return attribute;
}

TEST(Purity, IsWhatSortingAllDistancesGives) {
  const Positions at = random_positions(200);
  std::vector<Vertex> classes(at.size());
  for (Vertex v = 0; v < at.size(); ++v) classes[v] = v % 5 == 0 || at[v].x > 0 ? 1 : 0;
  double alike = 0;
  for (Vertex v = 0; v < at.size(); ++v) {
    std::multimap<double, Vertex> others;
    for (Vertex u = 0; u < at.size(); ++u) others.emplace(norm(at[u] - at[v]), classes[u]);
    for (auto next = std::next(others.begin()); next != std::next(others.begin(), 11); ++next)
      alike += next->second == classes[v] ? 1 : 0;
  }
  EXPECT_DOUBLE_EQ(measure_purity(attribute_of(classes), at), alike / 2000);
}

TEST(Spacing, IsAboutTheDistanceToTheTwelfthNearest) {
  Positions at = random_positions(2000);
  for (Vec2d& point : at) point = point * norm2(point);
  const std::vector<float> spacing = local_spacing(*kernels::make_cpu_backend(), at);
  const PointTree tree(at);
  int within_half = 0;
  for (Vertex v = 0; v < at.size(); ++v) {
    double twelfth = 0;
    for (const Vertex u : tree.nearest(v, 12)) twelfth = std::max(twelfth, norm(at[u] - at[v]));
    within_half += std::abs(spacing[v] / twelfth - 1) < 0.5 ? 1 : 0;
  }
  EXPECT_GT(within_half, 0.9 * 2000);
}

TEST(Model, IsCommunitiesOnlyWhereNoMeshGrowsSo) {
  const auto is_network = [](EdgeList list, const Options& options = {}) -> bool {
    shuffle(list, 1);
    return parts_of(list.graph(), options)[0].plan.begins_with(Stage::communities);
  };
  EdgeList cube{12 * 12 * 12, {}, {}};
  for (Vertex v = 0; v < cube.vertices; ++v)
    for (const Vertex stride : {1, 12, 144})
      if (v / stride % 12 > 0) cube.edges.push_back({v, v - stride});
  // Each vertex of the one is joined to all that touch it, and of the other to most of its class and to three others.
  EdgeList solid{6 * 6 * 6, {}, {}};
  EdgeList league{120, {}, {}};
  for (Vertex u = 0; u < solid.vertices; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      const auto is_near = [&](Vertex stride) { return u / stride % 6 + 1 - v / stride % 6 <= 2; };
      if (is_near(1) && is_near(6) && is_near(36)) solid.edges.push_back({u, v});
      if (u < league.vertices && kernels::mix(u, v) % 40 < (u / 10 == v / 10 ? 32 : 1)) league.edges.push_back({u, v});
    }
  }
  EXPECT_TRUE(is_network(league));
  for (const EdgeList& list : {road_like(3000, 1), irregular_mesh(900, 1), cube, solid, clique(60),
                               random_tree(3000, 1), star(3000), scale_free(100, 1)})
    EXPECT_FALSE(is_network(list)) << list.vertices;
  EdgeList network = planted_communities(2000, 1);
  EXPECT_TRUE(is_network(network));
  EXPECT_TRUE(is_network(scale_free(2000, 1)));
  EXPECT_TRUE(is_network(irregular_mesh(100, 1), {.model = Model::communities}));
  EXPECT_FALSE(is_network(network, {.model = Model::springs}));
  network.lengths.assign(network.edges.size(), 1);
  EXPECT_FALSE(is_network(network));
}

TEST(Model, IsCommunitiesForNearestNeighboursBeyondThePlane) {
  const auto is_network = [](int dimensions) {
    EdgeList list = nearest_neighbours(700, dimensions, 6);
    list.lengths = {};
    return parts_of(list.graph())[0].plan.begins_with(Stage::communities);
  };
  EXPECT_FALSE(is_network(2));
  EXPECT_TRUE(is_network(4));
  EXPECT_TRUE(is_network(10));
}

TEST(Cliques, HaveNoOutliersAndDoNotCollapseUnderEitherModel) {
  EdgeList nearly = clique(20);
  std::erase_if(nearly.edges, [](const Edge& edge) { return kernels::mix(edge.u, edge.v) % 8 == 0; });
  EdgeList with_leaves = clique(20);
  for (Vertex v = 0; v < 6; ++v) with_leaves.edges.push_back({v, with_leaves.vertices++});
  for (const EdgeList& list : {clique(20), nearly, with_leaves}) {
    for (const Model model : {Model::springs, Model::communities}) {
      Positions at = draw(list.graph(), {.model = model}).positions;
      at.resize(20);
      const Vec2d centre = std::accumulate(at.begin(), at.end(), Vec2d{0, 0}) * (1.0 / 20);
      std::ranges::sort(at, {}, [&](const Vec2d& point) { return norm2(point - centre); });
      EXPECT_LT(norm(at[19] - centre), 2 * norm(at[10] - centre)) << list.edges.size();
    }
  }
  EXPECT_NEAR(measure(clique(20).graph(), draw(clique(20).graph())).min_angle, 180.0 / 20, 1e-3);
}

TEST(Communities, StandApartWithFewerCrossingsThanSpringsGive) {
  std::vector<Vertex> classes;
  const Graph graph = planted_communities(2500, 1, &classes).graph();
  const Positions springs = draw(graph, {.preset = Preset::fast, .model = Model::springs}).positions;
  const Positions start = draw(graph, {.preset = Preset::fast, .iterations = 0}).positions;
  const Positions drawn = draw(graph, {.preset = Preset::fast}).positions;
  EXPECT_GT(measure_purity(attribute_of(classes), drawn), 0.9);
  EXPECT_LT(measure_purity(attribute_of(classes), springs), 0.7);
  const Metrics metrics = measure(graph, drawn, Extent::brief);
  EXPECT_LT(metrics.crossings, measure(graph, springs, Extent::brief).crossings * 3 / 4);
  EXPECT_GT(metrics.angle, 2 * measure(graph, start, Extent::local).angle);
}

TEST(Communities, AnUnevenStartKeepsItsNeighbourhoods) {
  for (const EdgeList& list : {planted_communities(700, 2), irregular_mesh(700, 1)}) {
    const Graph graph = list.graph();
    const Positions start =
        draw(graph, {.preset = Preset::fast, .iterations = 0, .model = Model::communities}).positions;
    const Metrics before = measure(graph, start);
    const Metrics after = measure(graph, draw(graph, {}, {start, {}}));
    EXPECT_GE(after.neighbourhood, 0.97 * before.neighbourhood);
    EXPECT_GT(after.angle, before.angle + 0.02);
  }
}

TEST(Communities, HubsMoveToWidenTheirOwnAngles) {
  // Everything but the hubs is pinned.
  const Graph graph = planted_communities(700, 3).graph();
  Constraints start{draw(graph, {.preset = Preset::fast, .iterations = 0}).positions, {}};
  for (Vertex v = 0; v < graph.size(); ++v)
    start.pinned.push_back(graph.degree(v) <= kernels::kMaxPairwiseDegree ? 1 : 0);
  const auto at_hubs = [&](const Positions& positions) {
    const std::vector<double> ratios = angle_ratios(graph, {positions});
    double sum = 0;
    for (Vertex v = 0; v < graph.size(); ++v) sum += start.pinned[v] == 0 ? ratios[v] : 0;
    return sum;
  };
  EXPECT_GT(at_hubs(draw(graph, {.iterations = 1}, start).positions), 1.2 * at_hubs(start.start));
}

TEST(Communities, PullIsWhatASerialLoopSums) {
  const Positions at = random_positions(6, 3);
  std::vector<kernels::Vec2f> positions(at.size());
  std::ranges::transform(at, positions.begin(), [](const Vec2d& point) { return narrow(point); });
  constexpr std::size_t kLanes = kernels::kGroupLanes;
  std::vector<Vertex> owners(kLanes);
  std::vector<Vertex> slots(kLanes);
  std::vector<Vertex> targets(3 * kLanes);
  std::vector<float> weights(3 * kLanes);
  for (Vertex i = 0; i < targets.size(); ++i) {
    owners[i % kLanes] = i % kLanes % 6;
    slots[i % kLanes] = kLanes - 1 - i % kLanes;
    targets[i] = static_cast<Vertex>(kernels::mix(1, i) % 6);
    weights[i] = static_cast<float>(1 + i % 3);
  }
  const std::array<Index, 2> starts{0, 3 * kLanes};
  std::vector<kernels::Pull> pulls(kLanes);
  for (const std::string_view level : kernels::vector_levels()) {
    kernels::make_cpu_backend(level)->launch(1, kernels::PullPieces{.group_starts = starts.data(),
                                                                    .targets = targets.data(),
                                                                    .weights = weights.data(),
                                                                    .softness = nullptr,
                                                                    .owners = owners.data(),
                                                                    .slots = slots.data(),
                                                                    .positions = positions.data(),
                                                                    .tether = 0.1F,
                                                                    .pulls = pulls.data()});
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      Vec2d force{0, 0};
      double rounding = 1e-5;  // The tether takes a rough power, which is good to a tenth.
      for (std::size_t i = lane; i < targets.size(); i += kLanes) {
        const Vec2d toward = at[targets[i]] - at[owners[lane]];
        rounding += 0.1 * weights[i] * 0.1 * norm(toward) / std::sqrt(1 + norm2(toward));
        force += toward * (weights[i] * (0.1 / std::sqrt(1 + norm2(toward)) + 1 / (1 + norm2(toward))));
      }
      EXPECT_LT(norm(widen(pulls[slots[lane]].force) - force), rounding) << level;
    }
  }
}

/// The mean distance within the three classes, over that between them.
double closeness_of_thirds(const Positions& at) {
  std::array<Vec2d, 2> sums{};
  for (Vertex u = 0; u < at.size(); ++u)
    for (Vertex v = 0; v < u; ++v) sums[u % 3 == v % 3 ? 1 : 0] += {norm(at[u] - at[v]), 1};
  return sums[1].x / sums[1].y / (sums[0].x / sums[0].y);
}

TEST(Weights, SetTheModulesOfACompleteTableApart) {
  for (const double between : {0.1, -0.5}) {
    const Graph table =
        with_weights(clique(36), [&](const Edge& edge) { return edge.u % 3 == edge.v % 3 ? 0.6 : between; });
    EXPECT_LT(closeness_of_thirds(draw(table).positions), 0.35) << between;
  }
}

TEST(Weights, SeparateFactionsOfAFewVertices) {
  const Graph signs = with_weights(clique(12), [](const Edge& edge) { return edge.u % 3 == edge.v % 3 ? 1 : -1; });
  EXPECT_LT(closeness_of_thirds(draw(signs).positions), 0.35);
}

TEST(Weights, ThatAreAllEqualChangeNothing) {
  for (const EdgeList& list : {square_grid(8, 8), cycle(9), clique(7), random_tree(41, 1)})
    EXPECT_EQ(draw(with_weights(list, [](const Edge& /*edge*/) { return 3; })).positions, draw(list.graph()).positions);
}

TEST(Weights, OfManyOrdersOfMagnitudeFlingNoVertexOut) {
  const auto strength = [](Vertex v) { return std::pow(10, 3 * kernels::unit_interval(kernels::mix(5, v))); };
  const Graph graph =
      with_weights(planted_communities(1500, 1), [&](const Edge& edge) { return strength(edge.u) * strength(edge.v); });
  Positions at = draw(graph, {.preset = Preset::fast}).positions;
  const Bounds page = bounds_of(at);
  std::ranges::sort(at, {}, [&](const Vec2d& point) { return norm2(point - page.centre()); });
  const Vec2d inner = bounds_of(std::span(at).first(at.size() * 4 / 5)).size();
  EXPECT_GT(inner.x * inner.y, 0.4 * page.size().x * page.size().y);
}

TEST(Communities, KeepMostOfThePageBesideManySmallComponents) {
  EdgeList list = planted_communities(2000, 1);
  const Vertex main = list.vertices;
  for (Vertex i = 0; i < 60; ++i) list.append(i % 5 == 0 ? star(4) : path(2));
  const Positions at = draw(list.graph(), {.preset = Preset::fast}).positions;
  const Vec2d own = bounds_of(std::span(at).first(main)).size();
  const Vec2d page = bounds_of(at).size();
  EXPECT_GT(own.x * own.y, 0.8 * page.x * page.y);
  EXPECT_TRUE(are_finite_and_distinct(at));
  std::set<std::pair<bool, bool>> corners;
  const Vec2d centre = bounds_of(at).centre();
  for (const Vec2d& point : std::span(at).subspan(main)) corners.emplace(point.x < centre.x, point.y < centre.y);
  EXPECT_GE(corners.size(), 3);
}

TEST(Weights, MakeHeavierEdgesShorterUnderEveryModel) {
  for (const EdgeList& list :
       {path(9), cycle(12), star(8), square_grid(7, 7), random_tree(80, 1), planted_communities(600, 1)}) {
    std::vector<double> weights(list.edges.size());
    for (std::size_t e = 0; e < weights.size(); ++e) weights[e] = e % 3 == 0 ? 20 : 1;
    Graph graph = list.graph();
    set_weights(graph, list.edges, weights);
    const Positions at = draw(graph, {.preset = Preset::fast}).positions;
    std::array<Vec2d, 2> sums{};
    for (std::size_t e = 0; e < weights.size(); ++e)
      sums[e % 3 == 0 ? 1 : 0] += {norm(at[list.edges[e].u] - at[list.edges[e].v]), 1};
    EXPECT_LT(sums[1].x / sums[1].y, 0.8 * sums[0].x / sums[0].y) << list.vertices << " vertices";
  }
}

}  // namespace
}  // namespace isogon::test
