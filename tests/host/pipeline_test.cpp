// What is true of every layout.
#include <gtest/gtest.h>

#include "host/graph/bounds.h"
#include "host/graph/components.h"
#include "host/metrics/metrics.h"
#include "host/pipeline/page.h"
#include "isogon/error.h"
#include "tests/support/layouts.h"

namespace isogon::test {
namespace {

TEST(Pipeline, GivesTheSameBytesAtAnyThreadCount) {
  for (const Graph& graph : {assorted().graph(), road_like(9000, 1).graph(), random_tree(300, 1, true).graph()}) {
    for (const Preset preset : {Preset::fast, Preset::paper}) {
      const auto with = [&](int threads) {
        return draw(graph, {.preset = preset, .threads = threads, .iterations = 6}).positions;
      };
      const Positions alone = with(1);
      EXPECT_EQ(with(2), alone);
      EXPECT_EQ(with(5), alone);
    }
  }
}

TEST(Pipeline, AnotherSeedGivesAnotherDrawing) {
  const Graph graph = scale_free(40, 1).graph();
  EXPECT_NE(draw(graph, {.seed = 1}).positions, draw(graph, {.seed = 2}).positions);
}

TEST(Pipeline, DegenerateGraphsGetFiniteAndDistinctPositions) {
  EdgeList complete{30, {}, {}};
  for (Vertex u = 0; u < 30; ++u)
    for (Vertex v = 0; v <= u; ++v) complete.edges.push_back({u, v});
  const EdgeList messy{5, {{0, 0}, {0, 1}, {1, 0}, {0, 1}, {1, 2}}, {}};
  for (const EdgeList& list :
       {EdgeList{}, path(1), path(2), EdgeList{40, {}, {}}, messy, complete, scale_free(30, 1)}) {
    const Graph graph = list.graph();
    for (const Preset preset : {Preset::fast, Preset::standard, Preset::paper}) {
      for (const Constraints& start : {Constraints{}, Constraints{Positions(graph.size(), {3, 3}), {}}}) {
        const Positions positions = draw(graph, {.preset = preset}, start).positions;
        EXPECT_EQ(positions.size(), graph.size());
        EXPECT_TRUE(are_finite_and_distinct(positions)) << graph.size() << " vertices";
      }
    }
  }
}

TEST(Pipeline, AStarOf100000LeavesIsEven) {
  const Graph graph = star(100'000).graph();
  const Positions positions = draw(graph).positions;
  EXPECT_TRUE(are_finite_and_distinct(positions));
  const Metrics metrics = measure(graph, positions, Extent::brief);
  EXPECT_GT(metrics.angle, 0.99);
  EXPECT_TRUE(metrics.crossings == 0 && metrics.crossings_exact);
}

TEST(Pipeline, TenThousandComponentsArePackedCloseWithoutOverlap) {
  EdgeList list = road_like(200, 1);
  for (Vertex i = 1; i < 10'000; ++i)
    list.append(i % 50 == 0 ? scale_free(8, i) : (i % 2 == 0 ? path(1 + i % 3) : cycle(3)));
  const Graph graph = list.graph();
  const Positions positions = draw(graph, {.preset = Preset::fast}).positions;
  EXPECT_TRUE(are_finite_and_distinct(positions));
  const Components components = find_components(graph);
  std::vector<Bounds> boxes(components.count());
  double area = 0;
  for (Vertex c = 0; c < components.count(); ++c) {
    for (Vertex i = components.starts[c]; i < components.starts[c + 1]; ++i)
      boxes[c].add(positions[components.order[i]]);
    area += (boxes[c].size().x + kGapOnPage) * (boxes[c].size().y + kGapOnPage);
  }
  std::ranges::sort(boxes, {}, [](const Bounds& box) { return box.low.x; });
  for (std::size_t a = 0; a < boxes.size(); ++a)
    for (std::size_t b = a + 1; b < boxes.size() && boxes[b].low.x <= boxes[a].high.x; ++b)
      ASSERT_FALSE(boxes[a].overlaps(boxes[b]));
  EXPECT_LT(bounds_of(positions).size().x * bounds_of(positions).size().y, 1.25 * area);
}

TEST(Pipeline, GivesTheSameBytesAtAnyThreadCountWithBendsPinsStartsAndLengths) {
  // Large enough for the threads to be used.
  EdgeList measured = road_like(900, 4);
  const Positions start = draw(measured.graph(), {.iterations = 0}).positions;
  const Graph plain = measured.graph();
  for (const Edge& edge : measured.edges) measured.lengths.push_back(norm(start[edge.u] - start[edge.v]));
  Constraints pins;
  for (Vertex v = 0; v < plain.size(); v += 97) pins.place(plain.size(), v, start[v], true);
  for (Layout layout : std::vector<Layout>{{"bends", plain, {.bends = 1}},
                                           {"pins", plain, {}, pins},
                                           {"communities", planted_communities(900, 1).graph(), {}},
                                           {"a start", plain, {}, {start, {}}},
                                           {"cycles with lengths", measured.graph(), {}}}) {
    layout.options.preset = Preset::fast;
    layout.options.threads = 1;
    const Drawing alone = draw(layout.graph, layout.options, layout.constraints);
    layout.options.threads = 3;
    const Drawing shared = draw(layout.graph, layout.options, layout.constraints);
    EXPECT_TRUE(shared.positions == alone.positions && shared.bends == alone.bends) << layout.name;
  }
}

void expect_moments_to_resume(const Layout& layout, std::size_t most) {
  const auto& [name, graph, options, constraints] = layout;
  const Drawing unbroken = draw(graph, options, constraints);
  std::vector<Snapshot> snapshots;
  EXPECT_EQ(draw_watched(layout, [&](const host::Run& run) { snapshots.push_back(run.snapshot()); }).positions,
            unbroken.positions)
      << name;
  EXPECT_GE(snapshots.size(), 4U) << name;
  for (std::size_t moment = 0; moment < snapshots.size(); moment += 1 + snapshots.size() / most) {
    const Drawing resumed =
        lay_out(*kernels::make_cpu_backend(), graph, constraints, options, {}, snapshots[moment]).drawing;
    ASSERT_TRUE(resumed.positions == unbroken.positions && resumed.bends == unbroken.bends)
        << name << ", from moment " << moment;
  }
}

class Resuming : public testing::TestWithParam<std::size_t> {};

TEST_P(Resuming, FromEveryMomentGivesTheSameBytes) {
  expect_moments_to_resume(layouts_of_every_kind()[GetParam()], SIZE_MAX);
}

INSTANTIATE_TEST_SUITE_P(Pipeline, Resuming, testing::Range(std::size_t{0}, layouts_of_every_kind().size()));

TEST(LargeLayouts, ResumeToTheSameBytes) {
  for (const Layout& layout : large_layouts()) expect_moments_to_resume(layout, 9);
}

TEST(Pipeline, EndsAnEndlessStageOnceItIsCutShort) {
  for (const Preset preset : {Preset::standard, Preset::paper}) {
    int moments = 0;
    const Observer observer{[&](std::string_view /*stage*/, double /*fraction*/) { return moments < 30; },
                            [&](const host::Run& /*run*/) { ++moments; }};
    EXPECT_TRUE(lay_out(*kernels::make_cpu_backend(), scale_free(30, 1).graph(), {},
                        {.preset = preset, .iterations = 100'000'000}, observer)
                    .cut_short);
    EXPECT_EQ(moments, 30);
  }
}

/// The quality preset makes many layouts of each, so its cases are a test of their own.
void expect_extremes_to_give_finite_positions(bool in_quality) {
  constexpr std::array kMagnitudes{0.0, 1e-100, 1e-20, 1e-9, 1e-6, 1e-3, 1.0, 1.0, 1.0, 1e6, 1e14, 1e20, 1e40, 1e100};
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    std::uint64_t counter = 0;
    const auto below = [&](std::size_t bound) { return kernels::mix(seed, counter++) % bound; };
    const auto extreme = [&] { return kMagnitudes[below(kMagnitudes.size())]; };
    EdgeList list = std::array{random_tree(9, seed), scale_free(10, seed), cycle(5), irregular_mesh(9, seed)}[below(4)];
    if (below(3) == 0) list.append(path(3));
    const bool has_lengths = below(3) > 0;
    while (has_lengths && list.lengths.size() < list.edges.size())
      list.lengths.push_back(below(3) == 0 ? extreme() : 1);
    Constraints constraints;
    for (auto placed = std::array<std::size_t, 4>{0, 1, 3, 40}[below(4)]; placed > 0; --placed)
      constraints.place(list.vertices, static_cast<Vertex>(below(list.vertices)),
                        random_point(seed + placed) * (below(2) == 0 ? extreme() : 1), below(2) == 0);
    Options options{.preset = static_cast<Preset>(below(4)), .seed = seed, .bends = static_cast<int>(below(3))};
    if (below(8) == 0) options.model = Model::communities;
    if (options.preset != Preset::fast) options.iterations = options.preset == Preset::quality ? 1 : 6;
    if (options.preset == Preset::quality && seed % 8 != 0) options.preset = Preset::standard;
    if ((options.preset == Preset::quality) != in_quality) continue;
    Drawing drawing;
    ASSERT_NO_THROW(drawing = draw(list.graph(), options, constraints)) << seed;
    EXPECT_TRUE(drawing.is_finite()) << seed;
    for (Vertex v = 0; v < constraints.pinned.size(); ++v)
      EXPECT_TRUE(constraints.pinned[v] == 0 || drawing.positions[v] == constraints.start[v]) << seed;
  }
}

TEST(Pipeline, ExtremeLengthsPinsBendsAndPresetsTogetherGiveFinitePositions) {
  expect_extremes_to_give_finite_positions(false);
}
TEST(Effort, TheQualityPresetAlsoGivesFinitePositionsFromExtremes) { expect_extremes_to_give_finite_positions(true); }

TEST(Pipeline, CancellingAtAnyMomentLeavesAWholeDrawing) {
  const Graph graph = assorted().graph();
  for (const int patience : {0, 1, 30, 200, 600}) {
    int calls = 0;
    Observer observer;
    observer.progress = [&](std::string_view /*stage*/, double /*fraction*/) { return calls++ < patience; };
    const LayoutResult result = lay_out(*kernels::make_cpu_backend(), graph, {}, {.bends = 1, .restarts = 2}, observer);
    EXPECT_TRUE(result.cut_short);
    EXPECT_EQ(calls, patience + 1);
    EXPECT_TRUE(are_finite_and_distinct(result.drawing.positions));
  }
  EXPECT_TRUE(lay_out(*kernels::make_cpu_backend(), graph, {}, {.time_limit = 0}).cut_short);
}

TEST(Start, ComesBackUnchangedAfterNoIterations) {
  const Graph graph = assorted().graph();
  const Positions start = random_positions(graph.size(), 1e5 / 3);
  EXPECT_EQ(draw(graph, {.iterations = 0}, {start, {}}).positions, start);
}

TEST(Start, IsRefinedInItsOwnUnitsAndStaysRecognisable) {
  const Graph graph = road_like(600, 2).graph();
  Positions start = draw(graph, {.iterations = 0}).positions;
  for (Vertex v = 0; v < graph.size(); ++v) start[v] = (start[v] + random_point(v) * 0.2) * 72.0 + Vec2d{5e6, 0};
  const Positions refined = draw(graph, {}, {start, {}}).positions;
  EXPECT_GT(measure(graph, refined).angle, measure(graph, start).angle + 0.05);
  double drift = 0;
  for (Vertex v = 0; v < graph.size(); ++v) drift += norm(refined[v] - start[v]) / graph.size();
  EXPECT_LT(drift, 0.6 * 72);
}

TEST(Start, MayBePartial) {
  const Graph graph = square_grid(12, 12).graph();
  Constraints start;
  const auto site = [](Vertex v) { return Vec2d{10.0 * (v % 12), -10.0 * std::floor(v / 12.0)}; };
  for (Vertex v = 0; v < graph.size(); v += 5) start.place(graph.size(), v, site(v), false);
  const Positions positions = draw(graph, {}, start).positions;
  for (Vertex v = 0; v < graph.size(); ++v) EXPECT_LT(norm(positions[v] - site(v)), 15) << v;
  EXPECT_TRUE(crossing_pairs(graph, positions).empty());
}

TEST(Start, PinsStayExactlyWhereTheyAre) {
  for (const Graph& graph : {assorted().graph(), random_tree(99, 1, true).graph()}) {
    Constraints pins;
    for (Vertex v = 0; v < graph.size(); v += 97) pins.place(graph.size(), v, random_point(v) * (10.0 / 3), true);
    for (const Preset preset : {Preset::fast, Preset::paper}) {
      const Positions positions = draw(graph, {.preset = preset}, pins).positions;
      EXPECT_TRUE(are_finite_and_distinct(positions));
      for (Vertex v = 0; v < graph.size(); v += 97) EXPECT_EQ(positions[v], pins.start[v]);
    }
  }
}

TEST(Start, GainsNoCrossingWhereThatIsRuledOut) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    EdgeList list = scale_free(70, seed);
    if (seed % 2 == 1) list.lengths.assign(list.edges.size(), 1);
    const Graph graph = list.graph();
    const Positions start = random_positions(graph.size());
    const Positions refined = draw(graph, {.seed = seed, .no_new_crossings = true}, {start, {}}).positions;
    EXPECT_TRUE(std::ranges::includes(crossing_pairs(graph, start), crossing_pairs(graph, refined))) << seed;
    EXPECT_GT(measure(graph, refined).angle, measure(graph, start).angle);
  }
}

TEST(Start, ThatIsPlaneStaysPlane) {
  EdgeList tree = random_tree(200, 3, true);
  const Positions start = draw(tree.graph(), {.iterations = 0}).positions;
  tree.lengths.clear();
  ASSERT_TRUE(crossing_pairs(tree.graph(), start).empty());
  EXPECT_TRUE(crossing_pairs(tree.graph(), draw(tree.graph(), {}, {start, {}}).positions).empty());
}

}  // namespace
}  // namespace isogon::test
