// One seeded graph for each kind of plan, with tight bounds on the figures of its drawing. A change that makes a
// drawing worse fails here. One that makes it better should tighten the row, for which a failure prints the figures.
#include <fmt/format.h>

#include "host/confined/descent.h"
#include "host/geometry/group_tree.h"
#include "host/geometry/shape_grid.h"
#include "host/job/job.h"
#include "host/job/output.h"
#include "host/job/structure.h"
#include "host/metrics/metrics.h"
#include "io/graphviz/node_sizes.h"
#include "tests/support/files.h"
#include "tests/support/graphs.h"

namespace isogon::test {
namespace {

struct Limits {
  double angle;  ///< This and the next two at least, and the rest at most.
  double neighbourhood;
  double clearance;
  Index crossings;
  double stress;
  double length_error;
};

struct QualityRow {
  std::string name;
  Graph (*make)();
  Options options;
  Stage needs;  ///< The row must fail without it.
  Limits limits;
};

void PrintTo(const QualityRow& row, std::ostream* out) { *out << row.name; }

Graph with_boxes(Graph graph) {
  graph.shapes.assign(graph.size(), {{0.9F, 0.3F}, 0});
  return graph;
}

Graph twelve_alike() {
  EdgeList list;
  for (int copy = 0; copy < 12; ++copy) list.append(scale_free(70, 3));
  return list.graph();
}

/// Each new vertex is joined to both ends of an edge, so springs alone would leave crossings.
Graph planar_with_hubs() {
  EdgeList list = path(2);
  for (; list.vertices < 90; ++list.vertices) {
    const auto [u, v] = list.edges[kernels::mix(1, list.vertices) % list.edges.size()];
    list.edges.insert(list.edges.end(), {{u, list.vertices}, {v, list.vertices}});
  }
  return list.graph();
}

Graph unevenly_weighted_mesh() {
  return with_weights(irregular_mesh(400, 1), [](const Edge& edge) { return edge.u % 20 < 10 ? 8.0 : 1.0; });
}

// clang-format off
// NOLINTBEGIN(modernize-use-std-numbers): a measured bound may happen to lie near a famous number.
std::vector<QualityRow> quality_table() { return {
  //                                                                                                                    angle  neigh. clear.  crossings  stress length
  {"Roads",            [] { return road_like(2000, 1).graph(); },                     {},                          Stage::angles,           {0.944, 0.818, 0.914, 3, 0.029, 0.210}},
  {"LargeRoads",       [] { return road_like(25'000, 1).graph(); },                   {},                          Stage::springs,          {0.944, 0.795, 0.910, 25, 0.013, 0.257}},
  {"SmallGraph",       [] { return scale_free(80, 1).graph(); },                      {},                          Stage::anneal,           {0.727, 0.407, 0.362, 52, 0.151, 0.528}},
  {"TwelveAlike",      twelve_alike,                                                  {},                          Stage::anneal,           {0.730, 0.394, 0.397, 319, 0.145, 0.525}},
  {"QualityPreset",    [] { return scale_free(40, 2).graph(); },                      {.preset = Preset::quality}, Stage::anneal,           {0.690, 0.499, 0.466, 6, 0.129, 0.421}},
  {"PapersEmbedder",   [] { return square_grid(3, 3).graph(); },                      {.preset = Preset::paper},   Stage::paper_embedder,   {0.431, 0.733, 0.611, 0, 0.135, 0.023}},
  {"Weights",          unevenly_weighted_mesh,                                        {},                          Stage::angles,           {0.824, 0.872, 0.707, 0, 0.015, 0.219}},
  {"Bends",            [] { return scale_free(60, 4).graph(); },                      {.bends = 1},                Stage::angles,           {0.917, 0.349, 0.477, 21, 0.118, 0.350}},
  {"Sizes",            [] { return with_boxes(scale_free(150, 1).graph()); },         {},                          Stage::remove_overlaps,  {0.645, 0.284, 0.225, 331, 0.183, 0.574}},
  {"Cycle",            [] { return cycle(40).graph(); },                              {},                          Stage::polygon,          {0.930, 0.970, 0.930, 0, 0.017, 0.002}},
  {"Tree",             [] { return random_tree(600, 1).graph(); },                    {},                          Stage::angles,           {0.753, 0.659, 0.901, 0, 0.104, 0.464}},
  {"LargeTree",        [] { return random_tree(32'000, 1).graph(); },                 {.preset = Preset::fast},    Stage::planar_tree,      {0.724, 0.546, 0.795, 0, 0.149, 0.672}},
  {"SmallPlanar",      planar_with_hubs,                                              {},                          Stage::remove_crossings, {0.504, 0.527, 0.351, 0, 0.135, 0.436}},
  {"PlaneMesh",        [] { return irregular_mesh(900, 2).graph(); },                 {.plane = true},             Stage::angles,           {0.854, 0.906, 0.722, 0, 0.006, 0.170}},
  {"Network",          [] { return planted_communities(2000, 1).graph(); },           {},                          Stage::angles,           {0.314, 0.339, 0.013, 720'392, 0.224, 0.944}},
  {"LargeNetwork",     [] { return planted_communities(21'000, 1).graph(); },         {},                          Stage::angles,           {0.272, 0.256, 0.004, 73'797'412, 0.208, 0.937}},
  {"Phylogeny",        [] { return random_tree(300, 1, true).graph(); },              {},                          Stage::spread_tree,      {0.500, 0.373, 0.619, 0, 0.077, 0.002}},
  {"Reticulations",    [] { return phylogenetic_network(60, 3, 1).graph(); },         {},                          Stage::turn_branches,    {0.650, 0.308, 0.480, 0, 0.086, 0.005}},
  {"MeshWithLengths",  [] { return measured_mesh(900, 1).graph(); },                  {},                          Stage::unfold,           {0.557, 0.818, 0.526, 0, 0.002, 0.006}},
  {"RoadsWithLengths", [] { return surveyed_roads(3000, 1).graph(); },                {},                          Stage::unfold,           {0.900, 0.646, 0.816, 23, 0.013, 0.004}},
  {"LargeWithLengths", [] { return surveyed_roads(25'000, 1).graph(); },              {.preset = Preset::fast},    Stage::unfold,           {0.891, 0.637, 0.791, 306, 0.011, 0.004}},
  {"Clique",           [] { return clique(20).graph(); },                             {},                          Stage::polygon,          {0.465, 0.970, 0.073, 5087, 0.161, 0.404}},
  {"Groups",           [] { return in_groups(scale_free(200, 1).graph(), 6); },       {},                          Stage::tiled_groups,     {0.357, 0.099, 0.041, 3114, 0.253, 0.538}},
  {"GroupedNetwork",   [] { return in_groups(planted_communities(1500, 2).graph(), 8); }, {},                      Stage::angles,           {0.303, 0.318, 0.011, 499'630, 0.232, 0.868}},
  {"Flow",             [] { return flowing_down(scale_free(150, 2).graph()); },       {},                          Stage::flow,             {0.539, 0.231, 0.140, 539, 0.195, 0.513}},
  {"FlowInGroups",     [] { return flowing_down(in_groups(scale_free(60, 2).graph(), 4)); }, {},                   Stage::confine,          {0.362, 0.243, 0.102, 160, 0.344, 0.580}},
  {"Hierarchy",        [] { return flowing_down(random_tree(120, 1).graph()); },      {},                          Stage::hierarchy,        {0.723, 0.498, 0.679, 0, 0.336, 0.841}},
}; }
// NOLINTEND(modernize-use-std-numbers)
// clang-format on

/// Empty if the drawing keeps its limits and its promises. Otherwise what it breaks, and all its figures.
std::string faults_of(const Graph& graph, const Drawing& drawing, const Limits& limits) {
  const Metrics got = measure(with_lengths_of_weights(graph), drawing);
  const Positions& at = drawing.positions;
  std::string faults;
  const auto require = [&](bool holds, std::string_view name) { faults += holds ? "" : fmt::format("{}; ", name); };
  require(got.angle >= limits.angle, "angle");
  require(got.neighbourhood >= limits.neighbourhood, "neighbourhood");
  require(got.clearance >= limits.clearance, "clearance");
  require(got.crossings <= limits.crossings, "crossings");
  require(got.stress <= limits.stress, "stress");
  require(got.length_error <= limits.length_error, "length error");
  require(graph.shapes.empty() || find_overlaps(at, graph.shapes).vertices == 0, "overlapping shapes");
  require(graph.descents.empty() || count_arcs_not_descending(graph, at) == 0, "arcs against the flow");
  require(graph.groups.empty() || GroupTree(graph.groups, *graph.group_parents).count_overlapping(at, {}) == 0,
          "overlapping groups");
  return faults.empty()
             ? faults
             : fmt::format("{}the figures are {{{:.4f}, {:.4f}, {:.4f}, {}, {:.4f}, {:.4f}}}", faults, got.angle,
                           got.neighbourhood, got.clearance, got.crossings, got.stress, got.length_error);
}

/// An initial layout cannot be left out, so random positions take its place.
Planner planner_without(Stage stage) {
  return [stage](const Traits& traits, const Options& options) {
    Plan plan = plan_for(traits, options);
    for (Search& search : plan.searches) {
      if (search.initial_layouts[0] == stage) search.initial_layouts = {Stage::random_positions};
      std::erase(search.refinement, stage);
    }
    std::erase(plan.finish, stage);
    return plan;
  };
}

class QualityTable : public testing::TestWithParam<QualityRow> {
 protected:
  static std::string faults_under(const Planner& planner) {
    const QualityRow& row = GetParam();
    const Graph graph = row.make();
    return faults_of(graph, lay_out(*kernels::make_cpu_backend(), graph, {}, row.options, {}, {}, planner).drawing,
                     row.limits);
  }
};

TEST_P(QualityTable, Holds) { EXPECT_EQ(faults_under(plan_for), ""); }
TEST_P(QualityTable, FailsWithoutItsStage) { EXPECT_NE(faults_under(planner_without(GetParam().needs)), ""); }

INSTANTIATE_TEST_SUITE_P(Drawings, QualityTable, testing::ValuesIn(quality_table()));

#ifdef ISOGON_HAS_CGRAPH
std::string faults_of_dot_output(bool makes_room, const Limits& limits) {
  std::string text = "digraph { rankdir=TB; node [shape=box];";
  for (const Edge& edge : scale_free(60, 6).graph().edges())
    text += fmt::format(" step_{} -> step_{};", edge.u, edge.v);
  const Document document = parse("steps.dot", text + "}");
  const Graph graph = document.graph();
  Drawing drawing = run_job({"", document, graph, {}, {}}, {[](const Message& /*message*/) {}}).drawing;
  drawing.is_adjustable = makes_room;
  const ScratchFolder folder;
  write_output({document, graph, drawing, {}}, folder / "steps.dot");
  const Document written = io::read_graph(folder / "steps.dot");
  Graph boxes = with_structure(written.graph(), written, drawing.structure);
  constexpr float kPointsAnInch = 72;
  for (const Shape& shape : io::graphviz_shapes(written)) boxes.shapes.push_back(shape.scaled(1 / kPointsAnInch));
  const Vec2d page = bounds_of(written.positions).size();
  constexpr double kLargestArea = 310;  // In square inches.
  return faults_of(boxes, {written.positions}, limits) +
         (page.x * page.y > kLargestArea ? fmt::format("an area of {:.0f}", page.x * page.y) : "");
}

TEST(DotQuality, HoldsAsTheOutputIsReadBack) {
  constexpr Limits kLimits{0.406, 0.342, 0.214, 108, 0.289, 0.572};
  EXPECT_EQ(faults_of_dot_output(true, kLimits), "");
  EXPECT_NE(faults_of_dot_output(false, kLimits), "");
}
#endif

}  // namespace
}  // namespace isogon::test
