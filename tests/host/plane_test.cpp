#include <gmock/gmock.h>

#include "host/geometry/exact.h"
#include "host/graph/search_forest.h"
#include "host/metrics/metrics.h"
#include "host/plane/choose_embedding.h"
#include "host/plane/grid_drawing.h"
#include "host/plane/hanging_trees.h"
#include "isogon/error.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

/// Each new vertex goes into a triangle: any one, or with `is_deep` one of the last three.
EdgeList stacked_triangles(Vertex size, std::uint64_t seed, bool is_deep) {
  EdgeList list = cycle(3);
  std::vector<std::array<Vertex, 3>> faces{{0, 1, 2}};
  for (Vertex& v = list.vertices; v < size; ++v) {
    const std::size_t choices = is_deep ? std::min<std::size_t>(faces.size(), 3) : faces.size();
    std::swap(faces[faces.size() - 1 - kernels::mix(seed, v) % choices], faces.back());
    const auto [a, b, c] = faces.back();
    faces.pop_back();
    faces.insert(faces.end(), {{a, b, v}, {b, c, v}, {a, c, v}});
    list.edges.insert(list.edges.end(), {{a, v}, {b, v}, {c, v}});
  }
  return list;
}

/// What is left may have cut vertices, hanging trees and several components.
EdgeList thinned(EdgeList list, std::uint64_t seed, std::uint64_t percent_kept) {
  std::uint64_t counter = 0;
  std::erase_if(list.edges, [&](const Edge& /*edge*/) { return kernels::mix(seed, counter++) % 100 >= percent_kept; });
  return list;
}

EdgeList nested_triangles(Vertex layers) {
  EdgeList list{3 * layers, {}, {}};
  for (Vertex v = 0; v < list.vertices; ++v) {
    list.edges.push_back({v, v - v % 3 + (v + 1) % 3});
    if (v >= 3) list.edges.push_back({v - 3, v});
  }
  return list;
}

/// With `hubs` of 0, each vertex joins any earlier one; otherwise most join one of the first few.
EdgeList grown_tree(Vertex size, std::uint64_t seed, Vertex hubs) {
  EdgeList list{size, {}, {}};
  for (Vertex v = 1; v < size; ++v)
    list.edges.push_back(
        {static_cast<Vertex>(kernels::mix(seed, v) % (hubs > 0 && v % 5 > 0 ? std::min(hubs, v) : v)), v});
  return list;
}

EdgeList complete_graph(Vertex size) {
  EdgeList list{size, {}, {}};
  for (Vertex v = 0; v < size; ++v)
    for (Vertex u = 0; u < v; ++u) list.edges.push_back({u, v});
  return list;
}

std::vector<EdgeList> planar_graphs(Vertex size, std::uint64_t seed) {
  EdgeList twins{size, {}, {}};
  for (Vertex v = 2; v < size; ++v) twins.edges.insert(twins.edges.end(), {{0, v}, {1, v}});
  std::vector<EdgeList> graphs{stacked_triangles(size, seed, false),
                               stacked_triangles(size, seed, true),
                               thinned(stacked_triangles(size, seed, false), seed, 50),
                               thinned(irregular_mesh(size * 3 / 4, seed), seed, 45),
                               thinned(irregular_mesh(size * 3 / 4, seed), seed, 75),
                               nested_triangles(size / 3),
                               twins};
  for (EdgeList& list : graphs) shuffle(list, seed);
  return graphs;
}

void expect_plane(const Graph& graph, const Positions& positions) {
  EXPECT_THAT(crossing_pairs(graph, positions), testing::IsEmpty());
  EXPECT_TRUE(are_finite_and_distinct(positions));
}

TEST(Plane, TreesHaveNoCrossingAloneOrAmongOthers) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    for (EdgeList list :
         {random_tree(300, seed), grown_tree(250, seed, 0), grown_tree(400, seed, 2), grown_tree(9, seed, 0)}) {
      const Graph tree = list.graph();
      if (seed == 3) list.append(complete_graph(6));
      Positions positions =
          draw(list.graph(), {.preset = seed % 2 == 0 ? Preset::fast : Preset::standard, .seed = seed}).positions;
      positions.resize(tree.size());
      expect_plane(tree, positions);
    }
  }
  const Graph small = random_tree(30, 1).graph();
  expect_plane(small, draw(small, {.preset = Preset::quality, .iterations = 6}).positions);
}

TEST(Plane, ATreeGainsWiderAnglesAndKeepsItsSubtreesApart) {
  const Graph tree = random_tree(600, 1).graph();
  const Metrics start = measure(tree, draw(tree, {.iterations = 0}).positions);
  const Metrics metrics = measure(tree, draw(tree).positions);
  EXPECT_GT(metrics.angle, start.angle + (1 - start.angle) / 5);
  EXPECT_GT(metrics.neighbourhood, 0.93 * start.neighbourhood);
  EXPECT_GE(metrics.clearance, start.clearance);
  EXPECT_LT(metrics.length_error, 0.45);
  EXPECT_GT(metrics.clearance_p01, 0.2);
}

TEST(Plane, SmallPlanarGraphsArePlaneByDefault) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed)
    for (const EdgeList& list : planar_graphs(static_cast<Vertex>(2 + 14 * seed), seed))
      expect_plane(list.graph(), draw(list.graph(), {.seed = seed}).positions);
  expect_plane(complete_graph(4).graph(), draw(complete_graph(4).graph()).positions);
}

TEST(Plane, AnyPlanarGraphIsOnRequestEvenWithNoTime) {
  for (std::uint64_t seed = 1; seed <= 2; ++seed) {
    for (const EdgeList& list : planar_graphs(300, seed)) {
      const Graph graph = list.graph();
      expect_plane(graph, draw(graph, {.preset = Preset::fast, .seed = seed, .plane = true}).positions);
      expect_plane(graph, draw(graph, {.time_limit = 0, .plane = true}).positions);
    }
  }
}

TEST(Plane, TheGridDrawingIsPlaneWithWholeCoordinates) {
  for (const EdgeList& list :
       {stacked_triangles(120, 1, true), nested_triangles(40), grown_tree(90, 2, 3), irregular_mesh(80, 3), path(3)}) {
    const Graph graph = list.graph();
    const Positions positions = grid_drawing(choose_embedding(graph, random_positions(graph.size())));
    expect_plane(graph, positions);
    for (const Vec2d& at : positions)
      ASSERT_TRUE(at.x == std::round(at.x) && at.x >= 0 && at.y >= 0 && at.x + at.y < graph.size());
  }
}

TEST(Plane, AChainOfDiamondsIsNotNested) {
  EdgeList list = path(2);
  for (Vertex& v = list.vertices; v < 60; ++v) list.edges.insert(list.edges.end(), {{v - 2, v}, {v - 1, v}});
  shuffle(list, 1);
  const Embedding embedding = choose_embedding(list.graph(), random_positions(list.vertices));
  const Faces faces(embedding);
  EXPECT_EQ(std::ssize(faces.lengths), std::ssize(list.edges) - list.vertices + 2);
  EXPECT_EQ(std::ranges::max(faces.lengths), list.vertices);
}

TEST(Plane, PlanarityWinsOverLengths) {
  EdgeList list = complete_graph(4);
  list.lengths = {1, std::numbers::sqrt2, 1, 1, std::numbers::sqrt2, 1};
  EXPECT_EQ(crossing_pairs(list.graph(), draw(list.graph()).positions).size(), 1U);
  expect_plane(list.graph(), draw(list.graph(), {.plane = true}).positions);
}

TEST(Plane, BendsAmongVeryUnevenLengthsAddNoCrossing) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    EdgeList list = thinned(stacked_triangles(25, seed, false), seed, 70);
    for (std::size_t e = 0; e < list.edges.size(); ++e)
      list.lengths.push_back(std::array{0.0, 1e-3, 1.0, 30.0}[kernels::mix(seed, e) % 4]);
    const Graph graph = list.graph();
    const Drawing drawing = draw(graph, {.preset = Preset::fast, .bends = 1, .plane = true});
    expect_plane(subdivided(graph, 1), with_bends_as_vertices(graph, drawing));
  }
}

TEST(Plane, AnObstructionIsNamedAndTheOtherComponentsAreStillPlane) {
  const Graph planar = stacked_triangles(150, 1, false).graph();
  EdgeList list = stacked_triangles(150, 1, false);
  list.append(complete_graph(5));
  LayoutResult result =
      lay_out(*kernels::make_cpu_backend(), list.graph(), {}, {.preset = Preset::fast, .plane = true});
  EXPECT_EQ(result.obstruction.components, 1U);
  EXPECT_THAT(result.obstruction.vertices, testing::UnorderedElementsAre(150, 151, 152, 153, 154));
  result.drawing.positions.resize(planar.size());
  expect_plane(planar, result.drawing.positions);
}

TEST(Plane, PinsAndAStartWithCrossingsAreRefused) {
  const auto from = [](const Constraints& constraints) {
    return [=] { draw(cycle(4).graph(), {.plane = true}, constraints); };
  };
  const Positions square{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  EXPECT_NO_THROW(from({square, {}})());
  EXPECT_THAT(from({square, {1, 0, 0, 0}}), testing::ThrowsMessage<Error>(testing::HasSubstr("pins")));
  EXPECT_THAT(from({{{0, 0}, {1, 1}, {1, 0}, {0, 1}}, {}}),
              testing::ThrowsMessage<Error>(testing::HasSubstr("crossings")));
}

TEST(Plane, AHangingTreeThatCrossesItselfIsMended) {
  EdgeList list = cycle(3);
  list.vertices = 7;
  list.edges.insert(list.edges.end(), {{0, 3}, {0, 4}, {3, 5}, {4, 6}});
  const Graph graph = list.graph();
  Positions positions{{0, 0}, {-1, 0.5}, {-1, -0.5}, {1, 0.4}, {1, -0.4}, {2, -0.2}, {2, 0.2}};
  ASSERT_EQ(crossing_pairs(graph, positions).size(), 1U);
  uncross_hanging_trees(graph, positions);
  expect_plane(graph, positions);
}

TEST(ExactSide, AgreesWithIntegerArithmeticWhereDoublesFail) {
  constexpr double kUlp = 0x1p-53;
  int wrong_in_doubles = 0;
  for (int x = 0; x < 40; ++x) {
    for (int y = 0; y < 40; ++y) {
      // The line is the diagonal, so the side is that of y - x.
      const Vec2d point{0.5 + x * kUlp, 0.5 + y * kUlp};
      const int side = static_cast<int>(y > x) - static_cast<int>(y < x);
      ASSERT_EQ(exact_side_of(point, {12, 12}, {24, 24}), side);
      wrong_in_doubles += kernels::side_of(point, {12, 12}, {24, 24}) != side ? 1 : 0;
    }
  }
  EXPECT_GT(wrong_in_doubles, 0);
}

}  // namespace
}  // namespace isogon::test
