// The stages that meet given lengths, and that open a drawing without changing them.
#include "host/geometry/segment_tree.h"
#include "host/lengths/fit_lengths.h"
#include "host/lengths/phylogeny.h"
#include "host/lengths/turn_branches.h"
#include "host/lengths/untangle.h"
#include "host/metrics/clearance.h"
#include "host/pipeline/packing.h"
#include "host/pipeline/stages.h"

namespace isogon::host {
namespace {

double fit_tolerance(const Options& options) { return std::max(options.length_tolerance / 2, 1e-6); }

/// Room for the angles comes from the gaps, so a forest that ends with tighter ones than it began is turned again with
/// a stronger barrier. `turn` takes the settings, and changes the positions.
template <class Turn>
PartDrawing turned_warily(Run& run, const Task& task, const Turn& turn) {
  constexpr double kWariness = 1.75;
  constexpr Index kTries = 3;
  if (!run.keep_going()) return task.input;
  PartDrawing result{{}, task.part.traits.is_tree() ? measure_clearance(task.graph, task.input.positions).p01 : 0};
  run.rounds(kTries, {}, [&](Index round) {
    Positions positions = task.input.positions;
    turn(Turning{task.recipe.turning_iterations, std::ldexp(kWariness, static_cast<int>(round))}, positions);
    if (keeps_clearance(task.graph, positions, result.least_clearance)) result.positions = std::move(positions);
    return result.positions.empty() && run.keep_going();
  });
  if (result.positions.empty()) result.positions = task.input.positions;
  return result;
}

}  // namespace

void fix_turned_vertices(const Task& task, std::vector<std::uint8_t>& fixed) {
  using enum EdgeSets::Kind;
  const Problem& problem = task.part.problem;
  const Graph& graph = problem.graph;
  const bool may_stretch = task.options.length_tolerance > Options().length_tolerance;
  if (task.part.traits.is_tree()) {
    if (!may_stretch) std::ranges::fill(fixed, 1);
    return;
  }
  const EdgeSets sets = find_edge_sets(graph, task.input.positions);
  const std::vector<Vertex> components = problem.component_of_each(graph.size());
  std::vector<bool> is_stretched(problem.component_count(), may_stretch);
  graph.for_each_edge([&](Vertex u, Vertex /*v*/, Index arc) {
    if (sets.kind_of(arc) == rigid) is_stretched[components[u]] = true;
  });
  const Index bends = (std::ssize(fixed) - graph.size()) / graph.edge_count();
  auto next_bend = fixed.begin() + graph.size();
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    if (sets.kind_of(arc) == split || !is_stretched[components[u]]) {
      fixed[u] = fixed[v] = 1;
      std::fill_n(next_bend, bends, 1);
    }
    next_bend += bends;
  });
}

bool keeps_clearance(const Graph& graph, const Positions& positions, double least_clearance) {
  constexpr double kRoundingError = 1e-6;
  return least_clearance == 0 || measure_clearance(graph, positions).p01 >= (1 - kRoundingError) * least_clearance;
}

/// Where given positions would lose their planarity, or gain crossings that are ruled out, the lengths give way.
PartDrawing stages::fit_lengths(Run& run, const Task& task) {
  const Graph& graph = task.graph;
  const Traits& traits = task.part.traits;
  const Positions& input = task.input.positions;
  const bool is_free = traits.placed == Placed::none && !task.has_bends() && !traits.is_tree();
  const bool may_have_splits = !traits.is_tree() && !task.has_bends();
  const auto with_parallel_splits = [&](const Positions& positions) {
    return with_exact_splits(graph, find_edge_sets(graph, positions), task.pinned, positions);
  };
  Positions fitted;
  const auto fit = [&] {
    // The fit would take rounded coordinates to the lengths, but not keep the splits parallel.
    Positions moved = may_have_splits && traits.placed == Placed::all ? with_parallel_splits(input) : input;
    host::fit_lengths(run, graph, task.pinned, fit_tolerance(task.options), task.recipe.fit_iterations, moved);
    fitted = std::move(moved);
  };
  run.in_turn(std::tie(fitted), fit, [&] {
    if (is_free && run.keep_going())
      untangle(run, graph, task.pinned, {task.recipe.untangling_rounds, kAngleCost, task.recipe.seed}, fitted);
  });
  if (may_have_splits) fitted = with_parallel_splits(fitted);
  const bool is_guarded = task.guard == Guard::always || (task.guard == Guard::if_plane && is_plane(graph, input));
  if (is_guarded && adds_crossings(graph, input, fitted)) return task.input;
  return {std::move(fitted)};
}

/// As near to the lengths as a fit gets without a crossing, with a quarter of the iterations each time.
PartDrawing stages::fit_lengths_in_plane(Run& run, const Task& task) {
  PartDrawing result = task.input;
  int iterations = task.recipe.fit_iterations;
  run.rounds(iterations, std::tie(iterations), [&](Index /*round*/) {
    Positions trial = task.input.positions;
    host::fit_lengths(run, task.graph, task.pinned, fit_tolerance(task.options), iterations, trial);
    if (adds_crossings(task.graph, task.input.positions, trial)) return (iterations /= 4) > 0;
    result.positions = std::move(trial);
    return false;
  });
  return result;
}

PartDrawing stages::spread_tree(Run& run, const Task& task) {
  const Problem& problem = task.part.problem;
  return turned_warily(run, task, [&](const Turning& turning, Positions& positions) {
    spread_phylogenies(run, task.graph, problem.starts, problem.sliver, turning, positions);
    set_apart(problem, positions);
  });
}

PartDrawing stages::turn_branches(Run& run, const Task& task) {
  const Graph& graph = task.graph;
  // Skipped if crossings outnumber edges: the checks are slow, and the gain is not visible.
  if (count_crossings(graph, task.input.positions, 0).crossings > graph.edge_count()) return task.input;
  return turned_warily(run, task, [&](const Turning& turning, Positions& positions) {
    host::turn_branches(run, graph, find_edge_sets(graph, positions), task.pinned, task.part.problem.graph.size(),
                        turning, positions);
  });
}

}  // namespace isogon::host
