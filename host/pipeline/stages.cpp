#include "host/pipeline/stages.h"

#include "host/graph/parallel.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::host {
namespace {

/// Users' progress callbacks get these, so they stay the same as the stages change.
std::string_view progress_name(Stage stage) {
  using enum Stage;
  switch (stage) {
    case fit_lengths:
    case fit_lengths_in_plane: return "lengths";
    case remove_crossings:
    case uncross_trees: return "removing crossings";
    case spread_tree:
    case turn_branches: return "turning branches";
    case angles:
    case anneal:
    case add_bends: return "angles";
    case paper_embedder: return "springs and angles";
    case remove_overlaps: return "making room";
    default: return "global layout";
  }
}

}  // namespace

Graph wanted_graph(const Problem& problem, int bends) {
  Graph graph = with_lengths_of_weights(problem.graph);
  if (bends == 0) return graph;
  if (!problem.bent_lengths.empty()) graph.lengths = problem.bent_lengths;
  return subdivided(graph, bends);
}

PartDrawing run_stage(Stage stage, Run& run, const Part& part, const Options& options, const Recipe& recipe,
                      const PartDrawing& input) {
  constexpr std::array kFunctions{stages::given_positions,
                                  stages::random_positions,
                                  stages::equal_angle,
                                  stages::polygon,
                                  stages::planar_tree,
                                  stages::communities,
                                  stages::springs,
                                  stages::inflated_springs,
                                  stages::radial,
                                  stages::stress,
                                  stages::tiled_groups,
                                  stages::gathered_groups,
                                  stages::flow,
                                  stages::hierarchy,
                                  stages::confine,
                                  stages::fit_lengths,
                                  stages::remove_crossings,
                                  stages::fit_lengths_in_plane,
                                  stages::spread_tree,
                                  stages::turn_branches,
                                  stages::angles,
                                  stages::anneal,
                                  stages::uncross_trees,
                                  stages::paper_embedder,
                                  stages::add_bends,
                                  stages::remove_overlaps};
  static_assert(kFunctions.size() == static_cast<std::size_t>(Stage::remove_overlaps) + 1);
  const Problem& problem = part.problem;
  const bool has_bends = input.positions.size() > problem.graph.size();
  const bool is_plain = !has_bends && problem.graph.weights.empty();
  const Graph derived = is_plain ? Graph() : wanted_graph(problem, has_bends ? options.bends : 0);
  const Graph& graph = is_plain ? problem.graph : derived;
  std::vector<std::uint8_t> pinned = problem.pinned;
  pinned.resize(graph.size());
  run.begin_stage(progress_name(stage));
  return kFunctions[static_cast<std::size_t>(stage)](run, {part, options, recipe, input, graph, pinned});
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
