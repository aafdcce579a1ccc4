// The parts of the angle phase, each against a plain reference.
#include <gmock/gmock.h>

#include "host/angle/edge_index.h"
#include "host/angle/schedule.h"
#include "tests/support/graphs.h"

// Lanes of its own, so that a kernel's functions can be called directly.
#define ISOGON_ISA test_lanes
#define ISOGON_VECTOR_WIDTH 4
#include "kernels/angle/moves.h"
#include "kernels/cpu/lanes.h"

namespace isogon::test {
namespace {

constexpr kernels::AngleCost kAngleCost{.evenness = 3, .needle = 0.12F, .needle_width = 0.025F, .fairness = 1.1F};

/// The documented cost of the angles at a vertex, by sorting, from the directions of its edges in turns.
double plain_angle_cost(std::vector<double> turns) {
  if (turns.size() < 2) return 0;
  const auto degree = static_cast<double>(turns.size());
  std::ranges::sort(turns);
  turns.push_back(turns.front() + 1);
  double narrowest = 1;
  double unevenness = 0;
  for (std::size_t i = 1; i < turns.size(); ++i) {
    const double share = (turns[i] - turns[i - 1]) * degree;
    narrowest = std::min(narrowest, share);
    unevenness += std::pow(std::max(1 - share, 0.0), 2) / degree;
  }
  return 3 * unevenness + 0.12 / (narrowest + 0.025) + 3e-5 / (narrowest + 1e-6) - narrowest +
         1.1 * std::pow(1 - narrowest, 2);
}

double plain_cost_of(const std::vector<kernels::Heading>& headings) {
  std::vector<double> turns(headings.size());
  std::ranges::transform(headings, turns.begin(), [](kernels::Heading heading) { return std::ldexp(heading, -32); });
  return plain_angle_cost(turns);
}

TEST(AngleCost, AtAVertexAndAtANeighbourFollowThePlainCost) {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const int degree = 2 + static_cast<int>(seed % 23);
    std::vector<kernels::Heading> headings(degree);
    for (int i = 0; i < degree; ++i) headings[i] = static_cast<kernels::Heading>(kernels::mix(seed, i));
    const double before = plain_cost_of(headings);
    EXPECT_NEAR(kAngleCost.at_vertex<float>(headings.data(), degree), before, 1e-4 * (1 + std::abs(before)));

    const auto turning = static_cast<int>(seed % degree);
    std::vector<kernels::Heading> turned = headings;
    turned[turning] = static_cast<kernels::Heading>(kernels::mix(seed, 99));
    const auto at_neighbour = [&](kernels::Heading to) {
      return kAngleCost.at_neighbour<float>(headings.data(), degree, headings[turning], to);
    };
    EXPECT_NEAR(at_neighbour(turned[turning]) - at_neighbour(headings[turning]), plain_cost_of(turned) - before,
                1e-4 * (1 + std::abs(before) + std::abs(plain_cost_of(turned))));
  }
}

TEST(AngleCost, AtAHubIsLeastMidwayBetweenTheEdgesBeside) {
  constexpr kernels::Heading kGap = 1U << 27U;
  std::vector<kernels::Heading> ring(32);
  for (kernels::Heading i = 0; i < ring.size(); ++i) ring[i] = i * kGap;
  for (const kernels::Heading own : {ring[0], ring[13], ring[31]}) {
    const auto cost = [&](kernels::Heading to) { return kAngleCost.at_hub<float>(ring.data(), 32, own, to); };
    EXPECT_LT(cost(own), cost(own + kGap / 4));
    EXPECT_LT(cost(own + kGap / 4), cost(own + kGap / 2));
    EXPECT_FLOAT_EQ(cost(own - kGap / 4), cost(own + kGap / 4));
  }
}

TEST(EdgeTree, FindsExactlyTheEdgesWhoseBoxesMeetTheQuery) {
  const auto backend = kernels::make_cpu_backend();
  for (const Vertex size : {2, 17, 18, 258, 5000}) {
    const Graph graph = path(size).graph();
    Positions positions{{0, 0}};
    for (Vertex v = 1; v < size; ++v) positions.push_back(positions.back() + random_point(v));
    EdgeIndex index(*backend, graph.edges(), positions);
    index.sort(positions.data());
    index.refit(positions.data(), nullptr);
    for (Vertex v = 0; v < size; v += size / 20 + 1) {
      kernels::Box box;
      box.add(narrow(positions[v] + random_point(size + v) * (v % 2 == 0 ? 3.0 : 40.0)));
      box.add(narrow(positions[v]));
      std::vector<Vertex> expected;
      for (const Edge& edge : graph.edges()) {
        const Positions ends{widen(narrow(positions[edge.u])), widen(narrow(positions[edge.v]))};
        if (bounds_of(ends).overlaps({widen(box.low), widen(box.high)})) expected.push_back(edge.u);
      }
      std::vector<Vertex> found;
      const kernels::test_lanes::Lanes<kernels::kGroupLanes> lanes;
      EXPECT_TRUE(index.tree().search(lanes, box, 1'000'000, [&](const Edge& edge) { found.push_back(edge.u); }));
      EXPECT_THAT(found, testing::UnorderedElementsAreArray(expected));
      EXPECT_FALSE(index.tree().search(lanes, box, static_cast<int>(expected.size()), [](const Edge& /*edge*/) {}));
      std::vector<Vertex> all;
      EXPECT_TRUE(index.tree().search_all(lanes, box, 1'000'000, [&](const Edge& edge) { all.push_back(edge.u); }));
      EXPECT_EQ(all, found);
      EXPECT_FALSE(index.tree().search_all(lanes, box, std::min(static_cast<int>(expected.size()), 30),
                                           [](const Edge& /*edge*/) { ADD_FAILURE(); }));
    }
  }
}

/// The cost of the whole drawing that depends on where `v` is, by brute force in doubles.
double plain_cost_around(const Graph& graph, const Positions& at, const Positions& anchors, Vertex v,
                         const kernels::MoveWeights& weights) {
  double cost = weights.in_the_open.anchor * norm2(at[v] - anchors[v]) +
                weights.crossing * static_cast<double>(crossing_pairs(graph, at).size());
  for (Vertex u = 0; u < graph.size(); ++u) {
    std::vector<double> turns;
    for (const Vertex w : graph.neighbours(u))
      turns.push_back(std::atan2(at[w].y - at[u].y, at[w].x - at[u].x) / (2 * std::numbers::pi));
    cost += plain_angle_cost(turns);
  }
  for (const Vertex u : graph.neighbours(v)) cost += weights.in_the_open.length * std::pow(norm(at[u] - at[v]) - 1, 2);
  double to_edge = weights.clear_distance;
  double to_vertex = weights.clear_distance;
  for (const auto [a, b] : graph.edges()) {
    if (a == v || b == v) continue;
    to_edge = std::min(to_edge, distance_to_segment(at[v], at[a], at[b]));
    to_vertex = std::min({to_vertex, norm(at[v] - at[a]), norm(at[v] - at[b])});
  }
  return cost + weights.near_edge * std::pow(1 - to_edge / weights.clear_distance, 2) +
         weights.near_vertex * std::pow(1 - to_vertex / weights.clear_distance, 2);
}

TEST(Judge, ProposesTheCandidateThatBruteForceFindsCheapest) {
  const auto backend = kernels::make_cpu_backend();
  const Graph graph = irregular_mesh(36, 1).graph();
  const DeviceGraph device(*backend, graph);
  Positions anchors;
  Positions at;
  for (Vertex v = 0; v < graph.size(); ++v) {
    anchors.push_back({1.0 * (v % 6), std::floor(v / 6.0)});
    at.push_back(anchors.back() + random_point(v) * 0.55);
  }
  EdgeIndex index(*backend, graph.edges(), at);
  index.sort(at.data());
  index.refit(at.data(), nullptr);
  std::vector<kernels::Heading> headings(graph.targets.size());
  backend->launch(graph.size(), kernels::MeasureHeadings{device.view(), at.data(), headings.data()});
  const kernels::MoveWeights weights{.angles = kAngleCost,
                                     .in_the_open = {.length = 0.5F, .anchor = 0.1F},
                                     .length_slack = kernels::kHuge,
                                     .crossing = 0.4F,
                                     .near_edge = 0.3F,
                                     .near_vertex = 1.2F,
                                     .clear_distance = 0.25F,
                                     .least_gain = 1e-4F,
                                     .search_budget = 1000};
  // With no pattern and no radius, the candidates are staying, the displacement, and half of it.
  const std::vector<float> no_pattern(kernels::Judge::kLanes);
  int moves = 0;
  for (std::uint64_t trial = 0; trial < 200; ++trial) {
    const auto v = static_cast<Vertex>(trial % graph.size());
    const Vec2d displacement = random_point(100 + trial) * 0.3;
    const std::vector<std::uint8_t> rest(graph.size());
    std::vector<kernels::Surroundings> surroundings(graph.size());
    Positions proposals = at;
    backend->launch(1, kernels::Judge{.graph = device.view(),
                                      .tree = index.tree(),
                                      .vertices = &v,
                                      .positions = at.data(),
                                      .anchors = anchors.data(),
                                      .scales = nullptr,
                                      .headings = headings.data(),
                                      .rings = nullptr,
                                      .displacements = &displacement,
                                      .rest = rest.data(),
                                      .pattern_x = no_pattern.data(),
                                      .pattern_y = no_pattern.data(),
                                      .weights = weights,
                                      .radius = 0,
                                      .heat = 0,
                                      .seed = trial,
                                      .first_bend = graph.size(),
                                      .surroundings = surroundings.data(),
                                      .proposals = proposals.data()});
    const auto cost_at = [&](const Vec2d& place) {
      Positions moved = at;
      moved[v] = place;
      const bool collapses = std::ranges::any_of(
          graph.neighbours(v), [&](Vertex u) { return norm(at[u] - place) < std::min(0.2, norm(at[u] - at[v])); });
      return collapses ? HUGE_VAL : plain_cost_around(graph, moved, anchors, v, weights);
    };
    const double least = std::min({cost_at(at[v]), cost_at(at[v] + displacement), cost_at(at[v] + displacement * 0.5)});
    EXPECT_NEAR(cost_at(proposals[v]), least, 0.01) << "trial " << trial;
    moves += proposals[v] == at[v] ? 0 : 1;
  }
  EXPECT_GT(moves, 50);
}

TEST(Schedule, MovesEachFreeVertexOnceAndNoTwoThatInteractTogether) {
  EdgeList with_hub = scale_free(400, 1);
  with_hub.append(star(40));
  with_hub.append(path(1));
  for (const EdgeList& list : {road_like(300, 1), irregular_mesh(100, 2), with_hub}) {
    const Graph graph = list.graph();
    std::vector<std::uint8_t> fixed(graph.size());
    for (Vertex v = 3; v < graph.size(); v += 11) fixed[v] = 1;
    const auto is_hub = [&](Vertex v) { return graph.degree(v) > kernels::kMaxPairwiseDegree; };
    const Schedule schedule = plan_schedule(graph, fixed);
    std::vector<int> visits(graph.size());
    for (const DegreeClasses& batch : schedule.batches) {
      EXPECT_LE(batch[3] - batch[0], schedule.largest_batch);
      const std::set<Vertex> together(schedule.vertices.begin() + batch[0], schedule.vertices.begin() + batch[3]);
      for (Index i = batch[0]; i < batch[3]; ++i) {
        const Vertex v = schedule.vertices[i];
        ++visits[v];
        EXPECT_EQ(graph.degree(v) <= 3, i < batch[1]);
        for (const Vertex u : graph.neighbours(v)) {
          EXPECT_FALSE(together.contains(u));
          for (const Vertex w : graph.neighbours(u)) EXPECT_TRUE(w == v || is_hub(u) || !together.contains(w));
        }
      }
    }
    for (Vertex v = 0; v < graph.size(); ++v) {
      EXPECT_EQ(visits[v], fixed[v] == 0 && graph.degree(v) > 0 && !is_hub(v) ? 1 : 0);
      EXPECT_EQ(std::ranges::count(schedule.hubs, v), is_hub(v) ? 1 : 0);
    }
  }
}

}  // namespace
}  // namespace isogon::test
