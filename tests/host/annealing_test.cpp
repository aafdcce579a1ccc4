// Annealing, and the angles at crossings.
#include <gtest/gtest.h>

#include <numeric>

#include "host/angle/annealing.h"
#include "host/graph/paths.h"
#include "host/metrics/metrics.h"
#include "host/pipeline/presets.h"
#include "kernels/angle/anneal.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

/// In degrees, by brute force.
std::vector<double> crossing_angles(const Graph& graph, const Positions& at) {
  const std::vector<Edge> edges = graph.edges();
  std::vector<double> angles;
  for (const auto& [i, j] : crossing_pairs(graph, at)) {
    const double angle =
        smallest_angle({0, 0}, Positions{at[edges[i].v] - at[edges[i].u], at[edges[j].v] - at[edges[j].u]});
    angles.push_back(std::min(angle, 180 - angle));
  }
  return angles;
}

/// A random tree with a third as many edges again, as the Rome graphs have.
Graph sparse_random_graph(Vertex size, std::uint64_t seed) {
  EdgeList list = random_tree(size, seed);
  for (Vertex e = 0; e < size / 3; ++e)
    list.edges.push_back({static_cast<Vertex>(kernels::mix(seed, 2 * e) % size),
                          static_cast<Vertex>(kernels::mix(seed, 2 * e + 1) % size)});
  return list.graph();
}

TEST(CrossingAngles, AreThoseOfEveryPairOfEdges) {
  for (const double scale : {1e-60, 1.0, 1e60}) {
    const Graph graph = scale_free(30, 1).graph();
    const std::vector<double> angles = crossing_angles(graph, random_positions(graph.size()));
    const Metrics metrics = measure(graph, random_positions(graph.size(), scale));
    EXPECT_NEAR(metrics.min_crossing_angle, std::ranges::min(angles), 0.002);
    EXPECT_NEAR(metrics.crossing_angle,
                std::accumulate(angles.begin(), angles.end(), 0.0) / 90 / static_cast<double>(angles.size()), 1e-4);
  }
  const Metrics plane = measure(path(3).graph(), Positions{{0, 0}, {1, 0}, {1, 1}});
  EXPECT_EQ(plane.crossing_angle, 1);
  EXPECT_EQ(plane.min_crossing_angle, 90);
}

TEST(Annealing, LeavesFewerAndWiderCrossingsThanTheAnglePhaseAlone) {
  Vec2d annealed{0, 0};
  Vec2d plain{0, 0};
  constexpr std::uint64_t kGraphs = 12;
  for (std::uint64_t seed = 0; seed < kGraphs; ++seed) {
    const Graph graph = sparse_random_graph(90, seed);
    const auto figures = [&](Preset preset) {
      const std::vector<double> angles = crossing_angles(graph, draw(graph, {.preset = preset}).positions);
      return Vec2d{static_cast<double>(angles.size()), angles.empty() ? 90 : std::ranges::min(angles)};
    };
    annealed += figures(Preset::standard);
    plain += figures(Preset::fast);
  }
  EXPECT_LT(annealed.x, 0.8 * plain.x);
  EXPECT_GT(annealed.y / kGraphs, 50);
}

TEST(Annealing, ReportsTheEnergyThatASerialSumGives) {
  const Graph graph = sparse_random_graph(24, 3);
  const Positions at = random_positions(graph.size(), 3);
  constexpr kernels::AnnealWeights kWeights{.at_vertices = kAngleCost,
                                            .angles = 0,
                                            .sharp_crossing = 0.5F,
                                            .stress = 2,
                                            .near_edge = 0,
                                            .clear_distance = 0.25F};
  double expected = 0;
  for (const double degrees : crossing_angles(graph, at)) {
    const double c = std::pow(std::cos(degrees * std::numbers::pi / 180), 2);
    expected += 1 + kWeights.sharp_crossing * (0.5 * c + c * c * c / (1.02 - c));
  }
  std::vector<float> inverse_paths;
  std::vector<kernels::Vec2f> positions;
  std::vector<double> paths;
  for (Vertex v = 0; v < graph.size(); ++v) {
    positions.push_back(narrow(at[v]));
    shortest_paths(graph, v, paths);
    for (Vertex u = 0; u < graph.size(); ++u) {
      inverse_paths.push_back(u == v ? 0 : static_cast<float>(1 / paths[u]));
      expected += kWeights.stress / 2.0 / graph.size() * std::pow(norm(at[u] - at[v]) * inverse_paths.back() - 1, 2);
    }
  }
  std::array<std::array<Vertex, 48>, 2> ends{};
  for (std::size_t e = 0; const Edge& edge : graph.edges()) {
    ends[0].at(e) = edge.u;
    ends[1][e++] = edge.v;
  }
  const kernels::AnnealedComponent component{0, graph.size(), 0, std::ssize(ends[0]), 0, {0, 0}};
  std::vector<kernels::Heading> headings(graph.targets.size());
  for (const std::string_view level : kernels::vector_levels()) {
    float energy = 0;
    kernels::make_cpu_backend(level)->launch(1, kernels::Anneal{{graph.offsets.data(), graph.targets.data(), nullptr},
                                                                &component,
                                                                ends[0].data(),
                                                                ends[1].data(),
                                                                inverse_paths.data(),
                                                                nullptr,
                                                                nullptr,
                                                                kWeights,
                                                                nullptr,
                                                                0,
                                                                0,
                                                                1,
                                                                graph.size(),
                                                                positions.data(),
                                                                headings.data(),
                                                                &energy});
    EXPECT_NEAR(energy, expected, 1e-3 * expected) << level;
  }
}

TEST(Annealing, LeavesAPlaneDrawingAlone) {
  const Graph grid = square_grid(4, 4).graph();
  const Positions start = draw(grid).positions;
  const auto backend = kernels::make_cpu_backend();
  host::Run run(*backend);
  EXPECT_EQ(
      anneal(run, grid, std::array{Vertex{0}, grid.size()}, {50, 2, 1, 0.02, 2, 0.3, kAnnealing.weights, 1}, start),
      start);
}

}  // namespace
}  // namespace isogon::test
