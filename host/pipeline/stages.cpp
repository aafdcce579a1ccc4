#include "host/pipeline/stages.h"

#include "host/graph/parallel.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::host {
namespace {

struct StageRow {
  Stage stage;
  stages::Function* function;
  std::string_view name;
  /// Users' progress callbacks get these, so they stay the same as the stages change.
  std::string_view progress_name = "global layout";
};

constexpr std::array<StageRow, static_cast<std::size_t>(Stage::count)> kStages{{
    {Stage::given_positions, stages::given_positions, "given positions"},
    {Stage::random_positions, stages::random_positions, "random positions"},
    {Stage::equal_angle, stages::equal_angle, "equal angle"},
    {Stage::polygon, stages::polygon, "polygon"},
    {Stage::planar_tree, stages::planar_tree, "planar tree"},
    {Stage::communities, stages::communities, "communities"},
    {Stage::springs, stages::springs, "springs"},
    {Stage::radial, stages::radial, "radial"},
    {Stage::unfold, stages::unfold, "unfold"},
    {Stage::unfold_springs, stages::unfold_springs, "unfold springs"},
    {Stage::tiled_groups, stages::tiled_groups, "tiled groups"},
    {Stage::gathered_groups, stages::gathered_groups, "gathered groups"},
    {Stage::flow, stages::flow, "flow"},
    {Stage::hierarchy, stages::hierarchy, "hierarchy"},
    {Stage::confine, stages::confine, "confine"},
    {Stage::fit_lengths, stages::fit_lengths, "fit lengths", "lengths"},
    {Stage::remove_crossings, stages::remove_crossings, "remove crossings", "removing crossings"},
    {Stage::fit_lengths_in_plane, stages::fit_lengths_in_plane, "fit lengths in plane", "lengths"},
    {Stage::spread_tree, stages::spread_tree, "spread tree", "turning branches"},
    {Stage::turn_branches, stages::turn_branches, "turn branches", "turning branches"},
    {Stage::angles, stages::angles, "angles", "angles"},
    {Stage::anneal, stages::anneal, "anneal", "angles"},
    {Stage::uncross_trees, stages::uncross_trees, "uncross trees", "removing crossings"},
    {Stage::paper_embedder, stages::paper_embedder, "paper embedder", "springs and angles"},
    {Stage::add_bends, stages::add_bends, "add bends", "angles"},
    {Stage::remove_overlaps, stages::remove_overlaps, "remove overlaps", "making room"},
}};
static_assert(std::ranges::all_of(kStages,
                                  [](const StageRow& row) {
                                    return static_cast<Index>(row.stage) == &row - kStages.data();
                                  }),
              "each stage needs its row, in the order of the enum");

}  // namespace

std::string_view name_of(Stage stage) { return kStages.at(static_cast<std::size_t>(stage)).name; }

Graph wanted_graph(const Problem& problem, int bends) {
  Graph graph = with_lengths_of_weights(problem.graph);
  if (bends == 0) return graph;
  if (!problem.bent_lengths.empty()) graph.lengths = problem.bent_lengths;
  return subdivided(graph, bends);
}

PartDrawing run_stage(Stage stage, Run& run, const Part& part, const Options& options, const Recipe& recipe,
                      const PartDrawing& input) {
  const Problem& problem = part.problem;
  const bool has_bends = input.positions.size() > problem.graph.size();
  const bool is_plain = !has_bends && problem.graph.weights.empty();
  const Graph derived = is_plain ? Graph() : wanted_graph(problem, has_bends ? options.bends : 0);
  const Graph& graph = is_plain ? problem.graph : derived;
  std::vector<std::uint8_t> pinned = problem.pinned;
  pinned.resize(graph.size());
  const StageRow& row = kStages.at(static_cast<std::size_t>(stage));
  run.begin_stage(row.progress_name);
  return row.function(run,
                      {part, options, recipe, input, graph, pinned, guard_for(stage, has_bends, part.traits, options)});
}

void draw_each(Run& run, const Problem& problem, Positions& positions,
               const std::function<Positions(Run&, Vertex)>& draw) {
  constexpr Vertex kLarge = 2000;
  constexpr Vertex kBetweenPolls = 256;
  // As late as it can be, since drawing the largest component is the peak of memory.
  const auto make_space = [&] {
    if (positions.size() < problem.graph.size()) positions.resize(problem.graph.size());
  };
  const auto place = [&](Run& own, Vertex c) {
    const Positions drawn = draw(own, c);
    make_space();
    std::ranges::copy(drawn, positions.begin() + problem.starts[c]);
  };
  if (problem.size_of(0) >= kLarge) {
    run.rounds(problem.component_count(), std::tie(positions), [&](Index c) { place(run, static_cast<Vertex>(c)); });
    return;
  }
  make_space();
  for (Vertex first = 0; first < problem.component_count(); first += kBetweenPolls) {
    const std::optional<double> time_limit = run.keep_going() ? std::nullopt : std::optional(0.0);
    const auto place_small = [&](Vertex i) {
      const ThreadLimit one_thread(1);
      const std::unique_ptr<kernels::Backend> cpu = kernels::make_cpu_backend();
      Run own(*cpu, {}, time_limit);
      place(own, first + i);
    };
    parallel_for(std::min(kBetweenPolls, problem.component_count() - first), place_small, 1);
  }
}

}  // namespace isogon::host
