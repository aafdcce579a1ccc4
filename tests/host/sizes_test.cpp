#include <gmock/gmock.h>

#include "tests/support/layouts.h"

namespace isogon::test {
namespace {

/// Discs, or else boxes, of which every seventh is far larger.
Graph with_shapes(const EdgeList& list, bool are_discs, float scale = 1) {
  Graph graph = list.graph();
  for (Vertex v = 0; v < graph.size(); ++v) {
    const float size = scale * (v % 7 == 0 ? 4 : 1 + kernels::unit_interval(kernels::mix(1, v)));
    graph.shapes.push_back(are_discs ? Shape{{0, 0}, size} : Shape{{3 * size, size}, 0});
  }
  return graph;
}

int overlapping_pairs(const Graph& graph, const Positions& at) {
  int pairs = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) {
      const Vec2d half = widen(graph.shapes[u].half) + widen(graph.shapes[v].half);
      const Vec2d apart = at[u] - at[v];
      const bool boxes_meet = std::abs(apart.x) < half.x && std::abs(apart.y) < half.y;
      pairs += boxes_meet || norm(apart) < double{graph.shapes[u].radius} + graph.shapes[v].radius ? 1 : 0;
    }
  }
  return pairs;
}

TEST(Sizes, NoTwoVerticesOverlapInAnyKindOfGraph) {
  for (const bool are_discs : {true, false}) {
    for (const EdgeList& list : {assorted(), scale_free(400, 1), star(60), square_grid(6, 6), EdgeList{5, {}, {}}}) {
      const Graph graph = with_shapes(list, are_discs);
      EXPECT_EQ(overlapping_pairs(graph, draw(graph, {.preset = Preset::fast}).positions), 0) << graph.size();
    }
  }
  const Graph small = with_shapes(scale_free(40, 1), false);
  for (const Options& options :
       {Options{.bends = 1}, Options{.iterations = 0}, Options{.time_limit = 0}, Options{.preset = Preset::paper}})
    EXPECT_EQ(overlapping_pairs(small, draw(small, options).positions), 0);
}

TEST(Sizes, TheDrawingIsCompactAndATreeStaysPlane) {
  const Graph tree = with_shapes(random_tree(200, 1), false);
  const Positions positions = draw(tree).positions;
  EXPECT_EQ(overlapping_pairs(tree, positions), 0);
  EXPECT_THAT(crossing_pairs(tree, positions), testing::IsEmpty());
  double covered = 0;
  for (const Shape& shape : tree.shapes) covered += 4.0 * shape.half.x * shape.half.y;
  const auto [left, right] = std::ranges::minmax(positions, {}, &Vec2d::x);
  const auto [low, high] = std::ranges::minmax(positions, {}, &Vec2d::y);
  EXPECT_LT((right.x - left.x) * (high.y - low.y), 7 * covered);
}

TEST(Sizes, PinsStayAndTheRestMakeRoomAroundThem) {
  const Graph graph = with_shapes(scale_free(60, 1), true, 0.4F);
  Constraints pins;
  pins.place(graph.size(), 0, {0, 0}, true);
  pins.place(graph.size(), 9, {5, 1}, true);
  const Positions positions = draw(graph, {}, pins).positions;
  EXPECT_EQ(positions[0], pins.start[0]);
  EXPECT_EQ(positions[9], pins.start[9]);
  EXPECT_EQ(overlapping_pairs(graph, positions), 0);
}

TEST(Sizes, LengthsAreKeptAndWhatOverlapsIsCounted) {
  EdgeList list = path(3);
  list.lengths = {1, 10};
  Graph graph = list.graph();
  graph.shapes.assign(3, {{0, 0}, 1});
  const LayoutResult result = lay_out(*kernels::make_cpu_backend(), graph, {}, {});
  EXPECT_LT(worst_length_error(list, result.drawing.positions), 0.01);
  EXPECT_EQ(result.overlapping, 1U);
}

}  // namespace
}  // namespace isogon::test
