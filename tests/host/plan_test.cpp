// What is planned for each component, and that the others leave it alone.
#include <gmock/gmock.h>

#include "host/metrics/metrics.h"
#include "host/pipeline/recipe.h"
#include "host/pipeline/score.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

TEST(Plan, FollowsFromTheTraitsAndTheOptions) {
  using enum Form;
  using enum Planarity;
  struct Row {
    Traits traits;
    Options options;
    const char* plan;
  };
  const std::vector<Row> table{
      {{.form = spider, .planarity = small_core}, {}, "equal angle, angles; guard always"},
      {{.form = tree, .planarity = small_core}, {}, "planar tree, angles; guard always"},
      {{.form = tree, .planarity = small_core}, {.iterations = 0}, "planar tree; guard always"},
      {{.form = tree, .planarity = small_core, .is_inherited = true},
       {},
       "planar tree, remove crossings, angles; guard always"},
      {{.form = Form::cycle, .planarity = small_core}, {}, "polygon, remove crossings, angles; guard if plane"},
      {{.planarity = small_core, .has_hub = false}, {}, "springs, remove crossings, angles; guard if plane"},
      {{.planarity = planar}, {.plane = true}, "springs, remove crossings, angles; guard always"},
      {{.vertices = 700}, {}, "springs, angles, uncross trees; guard never"},
      {{.vertices = 400, .edges = 500}, {}, "springs, angles, uncross trees; guard never"},
      {{.vertices = 100, .edges = 150, .sharing = 6}, {}, "springs, angles, uncross trees; guard never"},
      {{.has_hub = true}, {.plane = true}, "springs, angles, uncross trees; guard never"},
      {{.has_hub = false}, {}, "springs, angles, anneal; guard never"},
      {{.has_hub = false}, {.preset = Preset::fast}, "springs, angles, uncross trees; guard never"},
      {{.has_hub = false}, {.no_new_crossings = true}, "springs, angles; guard always"},
      {{.has_hub = true, .grouped = Grouped::most},
       {},
       "tiled groups or gathered groups, confine, angles; guard if plane; best of 2"},
      {{.vertices = 700, .grouped = Grouped::most}, {}, "tiled groups, confine, angles; guard if plane"},
      {{.has_hub = false, .grouped = Grouped::few},
       {},
       "gathered groups, confine, angles, anneal; guard if plane; best of 2"},
      {{.vertices = 700, .has_sizes = true, .grouped = Grouped::most, .has_flow = true},
       {},
       "flow, confine, angles, remove overlaps; guard if plane"},
      {{.has_hub = false, .has_flow = true, .is_hierarchy = true}, {}, "hierarchy, confine, angles; guard if plane"},
      {{.placed = Placed::all, .has_flow = true}, {.iterations = 0}, "given positions, confine; guard if plane"},
      {{.vertices = 700, .has_communities = true}, {}, "communities, angles; guard never"},
      {{.vertices = 700, .has_communities = true},
       {.model = Model::springs},
       "springs, angles, uncross trees; guard never"},
      {{.planarity = small_core}, {.model = Model::communities}, "communities, angles; guard never; best of 3"},
      {{.form = tree, .planarity = small_core, .has_lengths = true},
       {},
       "equal angle, spread tree, angles; guard always"},
      {{.has_lengths = true},
       {},
       "unfold or unfold springs, fit lengths, turn branches, angles; guard always; best of 4"},
      {{.planarity = planar, .has_lengths = true},
       {.plane = true},
       "unfold or unfold springs, fit lengths, remove crossings, fit lengths in plane, turn branches, angles; guard "
       "always; "
       "best of 4"},
      {{.form = nearly_a_tree, .has_lengths = true, .has_sizes = true}, {.iterations = 0}, "radial; guard always"},
      {{.has_hub = false, .is_regular = true}, {}, "springs, angles, uncross trees; guard never"},
      {{.has_hub = false, .is_regular = true},
       {.preset = Preset::quality},
       "springs, angles, uncross trees; or springs, angles, anneal; guard never; best of 2"},
      {{.placed = Placed::some, .has_hub = false}, {}, "given positions, angles; guard if plane"},
      {{.vertices = 700, .has_sizes = true},
       {.bends = 2},
       "springs, angles, uncross trees, add bends, angles, remove overlaps; guard never, and always with bends"},
      {{.form = tree, .planarity = small_core},
       {.preset = Preset::paper},
       "random positions, paper embedder; guard never"}};
  for (const Row& row : table) EXPECT_EQ(describe(plan_for(row.traits, row.options)), row.plan);
}

TEST(Parts, HoldTheComponentsThatHaveOnePlan) {
  EdgeList list = random_tree(41, 1);
  for (const EdgeList& more : {cycle(5), random_tree(51, 2), cycle(6), clique(7), random_tree(901, 3)})
    list.append(more);
  std::vector<std::vector<Vertex>> starts;
  for (const Part& part : parts_of(list.graph())) starts.push_back(part.problem.starts);
  EXPECT_EQ(starts, (std::vector<std::vector<Vertex>>{{0, 901}, {0, 51, 92}, {0, 7}, {0, 6, 11}}));
}

TEST(Parts, AComponentIsDrawnAsIfOthersOfAnotherKindWereNotThere) {
  const auto with_unit_lengths = [](EdgeList list) {
    list.lengths.assign(list.edges.size(), 1);
    return list;
  };
  const std::vector<std::pair<EdgeList, EdgeList>> pairs{
      {with_unit_lengths(random_tree(80, 1)), with_unit_lengths(clique(6))},
      {scale_free(40, 1), random_tree(300, 1)},
      {random_tree(60, 2), road_like(700, 1)},
      {road_like(700, 1), random_tree(900, 1)}};
  for (const auto& [own, other] : pairs) {
    EdgeList both = own;
    both.append(other);
    const Positions alone = draw(own.graph()).positions;
    const Positions beside = draw(both.graph()).positions;
    for (Vertex v = 0; v < own.vertices; ++v)
      ASSERT_LT(norm((alone[v] - alone[0]) - (beside[v] - beside[0])), 1e-9) << own.vertices;
  }
}

TEST(Parts, LikeComponentsGetTheEffortOfOneUntilTheyAreVeryMany) {
  const auto recipe_among = [](int copies) {
    return recipe_for(parts_of(replicated(scale_free(70, 3).graph(), copies))[0], {});
  };
  const Recipe alone = recipe_among(1);
  EXPECT_GT(alone.annealing.sweeps, 0);
  EXPECT_EQ(recipe_among(50).annealing.sweeps, alone.annealing.sweeps);
  EXPECT_EQ(recipe_among(50).angles.sweeps, alone.angles.sweeps);
  EXPECT_LE(recipe_among(1200).angles.sweeps, kSweeps.least);
  EXPECT_LE(1200 * recipe_among(1200).annealing.sweeps, 150 * alone.annealing.sweeps);
}

TEST(Parts, EachComponentKeepsItsOwnBestRestart) {
  constexpr Vertex kSize = 50;
  const Graph one = scale_free(kSize, 3).graph();
  const Graph all = replicated(one, 12);
  const Positions first = draw(all, {.preset = Preset::fast}).positions;
  const Positions best = draw(all, {.preset = Preset::fast, .restarts = 4}).positions;
  int bettered = 0;
  for (Vertex start = 0; start < all.size(); start += kSize) {
    const auto score = [&](const Positions& at) { return score_of(one, {&at[start], at.data() + start + kSize}, {}); };
    EXPECT_LE(score(best), score(first) + 1e-6);
    bettered += score(best) < score(first) - 1e-6 ? 1 : 0;
  }
  EXPECT_GE(bettered, 6);
}

TEST(Parts, OnePinOnlyMovesItsComponent) {
  const Graph tree = random_tree(400, 1).graph();
  Constraints pin;
  pin.place(tree.size(), 7, {30, -2}, true);
  for (const bool plane : {false, true}) {
    const Positions positions = draw(tree, {.plane = plane}, pin).positions;
    EXPECT_EQ(positions[7], pin.start[7]);
    EXPECT_THAT(crossing_pairs(tree, positions), testing::IsEmpty());
  }
}

TEST(Parts, PinsInOneComponentDoNotRefuseAPlaneDrawingOfAnother) {
  const EdgeList mesh = irregular_mesh(144, 1);
  EdgeList both = mesh;
  both.append(clique(5));
  Constraints pins;
  for (const Vertex v : {0, 1}) pins.place(both.vertices, mesh.vertices + v, {2.0 * v, 0}, true);
  EXPECT_THAT(crossing_pairs(mesh.graph(), draw(both.graph(), {.plane = true}, pins).positions), testing::IsEmpty());
}

TEST(Score, PrefersTheLengthsThatWeightsImply) {
  const Graph graph = with_weights(path(3), [](const Edge& edge) { return edge.u == 0 ? 8 : 1; });
  EXPECT_LT(score_of(graph, {{0, 0}, {1, 0}, {3, 0}}, {}), score_of(graph, {{0, 0}, {1, 0}, {2, 0}}, {}));
}

}  // namespace
}  // namespace isogon::test
