// Networks that are drawn from their lengths, against the maps that those were taken from.
#include "kernels/lengths/unfold.h"

#include <gtest/gtest.h>

#include "host/geometry/orientation.h"
#include "host/geometry/segment_tree.h"
#include "host/graph/device_graph.h"
#include "host/graph/paths.h"
#include "host/lengths/flatness.h"
#include "host/lengths/smooth_strain.h"
#include "host/metrics/metrics.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

/// The root mean square distance from the true places, over the width of the map.
double error_of(const Positions& drawn, const Positions& map) {
  double sum = 0;
  for (std::size_t v = 0; v < map.size(); ++v) sum += norm2(drawn[v] - map[v]);
  return std::sqrt(sum / static_cast<double>(map.size())) / bounds_of(map).size().x;
}

TEST(Unfold, NearTermsAreTheNearestAlongTheGraph) {
  for (const EdgeList& list : {surveyed_roads(300, 1), measured_mesh(100, 2), random_tree(9, 1, true)}) {
    const Graph graph = list.graph();
    const auto cpu = kernels::make_cpu_backend();
    const Index groups = (graph.size() + kernels::kGroupLanes - 1) / kernels::kGroupLanes;
    const std::vector<Index> no_edge_rows(groups + 1);
    std::vector<kernels::TermRow> rows(groups * kernels::kNearTerms);
    cpu->launch(graph.size(), kernels::ListTerms{DeviceGraph(*cpu, graph).view(), graph.size(), no_edge_rows.data(),
                                                 nullptr, rows.data()});
    for (Vertex v = 0; v < graph.size(); ++v) {
      std::vector<double> paths;
      shortest_paths(graph, v, paths);
      std::vector<double> sorted = paths;
      std::ranges::sort(sorted);
      sorted.resize(kernels::kNearTerms + 1);
      for (int i = 0; i < kernels::kNearTerms; ++i) {
        const kernels::TermRow& row = rows[v / kernels::kGroupLanes * kernels::kNearTerms + i];
        EXPECT_NEAR(row.distances[v % kernels::kGroupLanes], sorted[i + 1], 1e-4);
        EXPECT_NEAR(paths[row.others[v % kernels::kGroupLanes]], sorted[i + 1], 1e-4);
      }
    }
  }
}

TEST(Unfold, RecoversATownsShapeWithWiderAnglesThanItsMap) {
  Positions map;
  const EdgeList list = surveyed_roads(2000, 2, &map);
  const Graph graph = list.graph();
  Positions drawn = draw(graph).positions;
  EXPECT_LT(worst_length_error(list, drawn), 0.0101);
  const Metrics metrics = measure(graph, drawn, Extent::brief);
  EXPECT_LT(metrics.crossings, graph.edge_count() / 100);
  EXPECT_GT(metrics.angle, measure(graph, map, Extent::local).angle);
  align(drawn, map);
  EXPECT_LT(error_of(drawn, map), 0.07);
}

TEST(Unfold, FromSpringsLeavesFewerTwistsInANarrowStrip) {
  EdgeList strip = square_grid(100, 4);
  for (std::size_t e = 0; e < strip.edges.size(); ++e) strip.lengths.push_back(1 + 0.1 * random_point(e).x);
  const Graph graph = strip.graph();
  const auto crossings_under = [&](const Planner& planner) {
    Index sum = 0;
    for (std::uint64_t seed = 1; seed <= 3; ++seed)
      sum += measure(graph, lay_out(*kernels::make_cpu_backend(), graph, {}, {.seed = seed}, {}, {}, planner).drawing,
                     Extent::brief)
                 .crossings;
    return sum;
  };
  const Planner without_springs = [](const Traits& traits, const Options& options) {
    Plan plan = plan_for(traits, options);
    plan.searches[0].initial_layouts = {Stage::unfold};
    return plan;
  };
  EXPECT_LT(2 * crossings_under(plan_for), crossings_under(without_springs));
}

TEST(Unfold, AFewPinsGiveTheRestItsPlaceAndHandedness) {
  Positions map;
  const Graph graph = surveyed_roads(2000, 3, &map).graph();
  for (int mirror = 0; mirror < 2; ++mirror) {
    for (Vec2d& at : map) at = {at.y + 100, at.x};
    Constraints pins;
    for (const Vertex v : {25, 50, 170, 290, 335}) pins.place(graph.size(), v, map[v], true);
    const Positions drawn = draw(graph, {}, pins).positions;
    EXPECT_LT(error_of(drawn, map), 0.05);
    EXPECT_LT(measure(graph, drawn, Extent::brief).crossings, graph.edge_count() / 50);
  }
}

TEST(Unfold, ASmoothStrainIsTakenOut) {
  Positions map;
  const Graph graph = surveyed_roads(5000, 1, &map).graph();
  const double width = bounds_of(map).size().x;
  Positions bent = map;
  for (Vec2d& at : bent) at = Vec2d{at.x * 1.05 + 0.1 * at.x * at.x / width, at.y} * (1 / graph.unit);
  const double before = measure(graph, bent, Extent::local).length_error;
  remove_smooth_strain(graph, bent);
  EXPECT_LT(measure(graph, bent, Extent::local).length_error, before / 5);
}

TEST(Flatness, IsLostOnlyByNearestNeighboursInManyDimensions) {
  EXPECT_FALSE(is_far_from_flat(nearest_neighbours(600, 2, 10).graph()));
  EXPECT_TRUE(is_far_from_flat(nearest_neighbours(600, 10, 10).graph()));
  EXPECT_FALSE(is_far_from_flat(nearest_neighbours(80, 10, 79).graph()));
  EXPECT_FALSE(is_far_from_flat(measured_mesh(900, 1).graph()));
  EXPECT_FALSE(is_far_from_flat(surveyed_roads(900, 1).graph()));
}

}  // namespace
}  // namespace isogon::test
