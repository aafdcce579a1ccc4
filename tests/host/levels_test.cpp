// The hierarchy's kernels, beside plain serial code in doubles.
#include <gmock/gmock.h>

#include <map>
#include <numeric>

#include "host/global/coarsen.h"
#include "host/global/relax.h"
#include "host/global/repulsion.h"
#include "host/graph/components.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

/// Several components, with a large hub and a lone vertex.
struct Mixed {
  Mixed() {
    EdgeList list = irregular_mesh(400, 1);
    list.append(scale_free(300, 2));
    for (Vertex v = 402; v < 700; v += 2) list.edges.push_back({400, v});
    list.append(star(70));
    list.append(path(1));
    const Components components = find_components(list.graph());
    graph = renumbered(list.graph(), components.order);
    level = finest_level(components.starts);
  }
  Graph graph;
  Level level;
};

void expect_contraction(const Graph& fine, const Level& below, const std::vector<Vertex>& parents, const Graph& coarse,
                        const Level& above) {
  std::vector<float> charges(coarse.size());
  std::vector<Edge> within;
  std::map<std::pair<Vertex, Vertex>, float> bundles;
  for (Vertex v = 0; v < fine.size(); ++v) {
    charges.at(parents[v]) += below.charges[v];
    EXPECT_EQ(above.components[parents[v]], below.components[v]);
    for (Index arc = fine.begin(v); arc < fine.end(v); ++arc) {
      const Vertex u = fine.targets[arc];
      if (parents[u] == parents[v]) within.push_back({u, v});
      if (parents[u] != parents[v]) bundles[{parents[v], parents[u]}] += below.bundles.empty() ? 1 : below.bundles[arc];
    }
  }
  EXPECT_EQ(above.charges, charges);
  EXPECT_TRUE(std::ranges::is_sorted(above.components));
  EXPECT_EQ(find_components(build_graph(fine.size(), within)).count(), coarse.size()) << "a cluster is in pieces";
  std::vector<std::pair<std::pair<Vertex, Vertex>, float>> found;
  for (Vertex v = 0; v < coarse.size(); ++v) {
    for (Index arc = coarse.begin(v); arc < coarse.end(v); ++arc) {
      found.push_back({{v, coarse.targets[arc]}, above.bundles[arc]});
      EXPECT_EQ(above.hops[arc], above.hops[coarse.arc(coarse.targets[arc], v)]);
    }
  }
  EXPECT_THAT(found, testing::ElementsAreArray(bundles));
}

TEST(Coarsening, ContractsConnectedClustersAndKeepsEveryChargeAndEdge) {
  const auto backend = kernels::make_cpu_backend();
  auto [graph, level] = Mixed();
  for (std::uint64_t seed = 0; graph.edge_count() > 0; ++seed) {
    const CoarseLevel next = coarsen(*backend, MirroredLevel(*backend, graph, level).level(), seed);
    auto [coarse, above] = next.on_host();
    expect_contraction(graph, level, next.parents.to_vector(), coarse, above);
    EXPECT_EQ(next.level.starts, component_starts(above.components));
    ASSERT_LT(coarse.size() - next.level.component_count(), 0.6 * (graph.size() - next.level.component_count()));
    graph = std::move(coarse);
    level = std::move(above);
  }
}

TEST(Coarsening, MeasuresAPathFromTheMiddleOfEachCluster) {
  const auto backend = kernels::make_cpu_backend();
  const Graph graph = path(200).graph();
  const Level level = finest_level(std::array{Vertex{0}, graph.size()});
  const CoarseLevel next = coarsen(*backend, MirroredLevel(*backend, graph, level).level(), 1);
  const std::pair<Graph, Level> coarse = next.on_host();
  int between_pairs = 0;
  coarse.first.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    if (coarse.second.charges[u] != 2 || coarse.second.charges[v] != 2) return;
    ++between_pairs;
    EXPECT_EQ(coarse.second.hops[arc], 2);
  });
  EXPECT_GT(between_pairs, 10);
}

TEST(Normalising, CentresEachComponentAndMakesItsMeanEdgeOne) {
  const auto backend = kernels::make_cpu_backend();
  const Mixed mixed;
  const MirroredLevel mirrored(*backend, mixed.graph, mixed.level);
  Positions positions = random_positions(mixed.graph.size(), 30);
  const Buffer<kernels::Vec2f> drawing = narrowed(*backend, positions);
  normalise(*backend, mirrored.level(), drawing);
  widen_into(drawing, {}, positions.data());
  const std::vector<Vertex>& starts = mirrored.level().starts;
  for (std::size_t c = 0; c + 1 < starts.size(); ++c) {
    const Positions own(positions.begin() + starts[c], positions.begin() + starts[c + 1]);
    EXPECT_LT(norm(std::accumulate(own.begin(), own.end(), Vec2d{0, 0})), 1e-3);
    EXPECT_NEAR(mean_drawn_length(slice(mixed.graph, starts[c], starts[c + 1]), own), own.size() > 1 ? 1 : 0, 1e-5);
  }
}

class Settling : public testing::Test {
 protected:
  static constexpr float kMomentum = 0.5F;
  static constexpr float kLongestStep = 0.3F;

  Settling() {
    for (const Vec2d& position : start) now.push_back(narrow(position));
    for (Vertex v = 0; v < graph.size(); ++v) {
      before.push_back(narrow(start[v] + random_point(1000 + v)));
      fixed.push_back(v % 7 == 3 ? 1 : 0);
      if (graph.degree(v) > kernels::kMostSpringsALane) hubs.push_back(v);
    }
    for (Index arc = 0; arc < std::ssize(graph.targets); ++arc)
      springs.push_back(0.01F * static_cast<float>(1 + arc % 3));
  }

  /// With an opening so wide that every body is felt by itself.
  Repulsion exact_repulsion() const {
    return {*backend,
            {graph.size(), 4, mixed.level.charges.data(), mixed.level.components.data()},
            bounds_of(start),
            2,
            1e9F};
  }

  std::vector<kernels::Vec2f> step(Repulsion& repulsion, bool walks) const {
    std::vector<kernels::Vec2f> after(graph.size());
    std::vector<kernels::Tension> tensions(hubs.size());
    repulsion.settle(
        {DeviceGraph(*backend, graph).view(), std::ssize(springs) - 1, springs.data(), fixed.data(), hubs.data(),
         std::ssize(hubs), tensions.data(), now.data(), kMomentum, kLongestStep, after.data()},
        walks);
    return after;
  }

  Vec2d plain_step(Vertex v, const std::vector<kernels::Vec2f>& pushing_from) const {
    const Vec2d at = widen(now[v]);
    if (fixed[v] != 0 || graph.degree(v) == 0) return at;
    Vec2d force{0, 0};
    double stiffness = 0;
    for (Vertex u = 0; u < graph.size(); ++u) {
      if (u == v || mixed.level.components[u] != mixed.level.components[v]) continue;
      const double strength = kernels::rough_power(norm2(pushing_from[v] - pushing_from[u]), -1.5F);
      force += widen(pushing_from[v] - pushing_from[u]) * strength;
      stiffness += 0.5 * strength;
    }
    double mean_length = 0;
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      const Vec2d toward = widen(now[graph.targets[arc]]) - at;
      force += toward * (springs[arc] * norm(toward));
      stiffness += 1.5 * springs[arc] * norm(toward);
      mean_length += norm(toward) / static_cast<double>(graph.degree(v));
    }
    return at +
           limited((at - widen(before[v])) * kMomentum + force * (1 / stiffness), kLongestStep * (mean_length + 0.1));
  }

  std::unique_ptr<kernels::Backend> backend = kernels::make_cpu_backend();
  Mixed mixed;
  const Graph& graph = mixed.graph;
  Positions start = random_positions(graph.size(), 20);
  std::vector<kernels::Vec2f> now;
  std::vector<kernels::Vec2f> before;
  std::vector<std::uint8_t> fixed;
  std::vector<Vertex> hubs;
  std::vector<float> springs;
};

TEST_F(Settling, TakesTheStepsOfTheSumOverAllPairs) {
  ASSERT_GE(hubs.size(), 2U);
  Repulsion repulsion = exact_repulsion();
  repulsion.sort(now.data());
  repulsion.gather(now.data(), before.data());
  for (int round = 0; round < 3; ++round) {
    std::vector<kernels::Vec2f> after = step(repulsion, true);
    for (Vertex v = 0; v < graph.size(); ++v) ASSERT_LT(norm(widen(after[v]) - plain_step(v, now)), 1e-3) << v;
    before = std::exchange(now, std::move(after));
  }
}

TEST_F(Settling, BetweenWalksKeepsThePushFromAfarAndFollowsTheBodiesNearby) {
  Repulsion repulsion = exact_repulsion();
  repulsion.sort(now.data());
  std::vector<kernels::Push> pushes(graph.size());
  repulsion.compute(now.data(), pushes.data());
  const std::vector<kernels::Vec2f> at_walk = now;
  for (Vertex v = 0; v < graph.size(); ++v) now[v] += narrow(random_point(2000 + v) * 0.2);
  repulsion.gather(now.data(), before.data());
  const std::vector<kernels::Vec2f> after = step(repulsion, false);
  double error = 0;
  double error_if_all_were_kept = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    error += norm(widen(after[v]) - plain_step(v, now));
    error_if_all_were_kept += norm(plain_step(v, at_walk) - plain_step(v, now));
  }
  EXPECT_LT(error, error_if_all_were_kept / 10);
}

TEST(Repulsion, MeasuresItsWorkWithinAFifthAmongVeryClosePairs) {
  constexpr Vertex kSize = 1500;
  const auto backend = kernels::make_cpu_backend();
  const Level level = finest_level(std::array{Vertex{0}, kSize});
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Positions positions;
    std::vector<kernels::Vec2f> points;
    for (Vertex v = 0; v < kSize; ++v) {
      const Vec2d place = random_point(seed * kSize + v);
      points.push_back(narrow(positions.emplace_back(v % 5 == 4 ? positions.back() + place * 0.02 : place * 100.0)));
    }
    Repulsion repulsion(*backend, {kSize, 1, level.charges.data(), level.components.data()}, bounds_of(positions), 2,
                        4.5F);
    repulsion.sort(points.data());
    std::vector<kernels::Push> work(kSize);
    repulsion.measure_work(points.data(), work.data());
    double measured = 0;
    double exact = 0;
    for (Vertex v = 0; v < kSize; ++v) {
      measured += work[v].stiffness / 2;
      for (Vertex u = 0; u < v; ++u) exact += 1 / norm(positions[u] - positions[v]);
    }
    EXPECT_NEAR(measured / exact, 1, 0.2) << seed;
  }
}

TEST(Coarsening, RefusesMoreArcsThanItCanNumber) {
  const host::DeviceLevel huge{{}, host::Level::Kind::input, {0, 1}, Index{1} << 32};
  EXPECT_THROW(host::coarsen(*kernels::make_cpu_backend(), huge, 1), std::length_error);
}

}  // namespace
}  // namespace isogon::test
