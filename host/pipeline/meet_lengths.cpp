#include "host/pipeline/meet_lengths.h"

#include "host/geometry/segment_tree.h"
#include "host/lengths/edge_sets.h"
#include "host/lengths/fit_lengths.h"
#include "host/lengths/untangle.h"

namespace isogon::host {
namespace {

double fit_tolerance(const Options& options) { return std::max(options.length_tolerance / 2, 1e-6); }

/// A tree is exact and plane already.
void shrink_components_with_cycles(const Problem& problem, double scale, Positions& positions) {
  for (Vertex c = 0; c < problem.component_count(); ++c) {
    if (problem.is_tree(c)) continue;
    const std::span<Vec2d> own(&positions[problem.starts[c]], problem.starts[c + 1] - problem.starts[c]);
    const Vec2d centre = bounds_of(own).centre();
    for (Vec2d& position : own) position = centre + (position - centre) * scale;
  }
}

/// A tree must stay plane, whatever another component has spread over it before they are packed again.
std::vector<std::uint8_t> vertices_of_trees(const Problem& problem) {
  std::vector<std::uint8_t> marks;
  for (Vertex c = 0; c < problem.component_count(); ++c)
    marks.resize(problem.starts[c + 1], problem.is_tree(c) ? 1 : 0);
  return marks;
}

}  // namespace

void meet_lengths(Run& run, const Problem& problem, const Options& options, const Recipe& recipe, const Graph& graph,
                  std::span<const std::uint8_t> fixed) {
  Positions& positions = run.state().positions;
  const bool has_bends = graph.size() > problem.graph.size();
  const bool is_own_start = problem.known.empty() && !has_bends;
  // A chain that is too short for its span can only pull the whole drawing in, which is slow, while one that is too
  // long buckles where it is. So a floppy graph that resists is tried again from smaller starts.
  const bool is_floppy = is_own_start && problem.is_floppy();
  const bool is_guarded = (problem.has_full_start() || has_bends) &&
                          (options.no_new_crossings || options.plane || is_plane(graph, positions));
  // The fit would take rounded coordinates to the lengths, but not keep the splits parallel.
  const bool may_have_splits = problem.has_full_start() && !problem.is_forest() && !has_bends;
  const Positions start =
      may_have_splits ? with_exact_splits(graph, find_edge_sets(graph, positions), fixed, positions) : positions;
  Positions fitted;
  Index fewest_strained = graph.size() + 1;
  for (const double scale : {1.0, 0.88, 0.75}) {
    Positions trial = start;
    if (scale < 1) shrink_components_with_cycles(problem, scale, trial);
    const Index strained = fit_lengths(run, graph, fixed, fit_tolerance(options), recipe.fit_iterations, trial);
    if (scale == 1 || 2 * strained < fewest_strained) {
      fewest_strained = strained;
      fitted = std::move(trial);
    }
    // A few strained edges in a large graph are a local conflict, which no scale resolves.
    if (500 * strained < graph.size() || !is_floppy || !run.keep_going()) break;
  }
  if (is_own_start && !problem.is_forest() && run.keep_going())
    untangle(run, graph, vertices_of_trees(problem),
             {recipe.untangling_rounds, recipe.angles.weights.angles, recipe.seed}, fitted);
  if (!problem.is_forest() && !has_bends)
    fitted = with_exact_splits(graph, find_edge_sets(graph, fitted), fixed, fitted);
  if (!is_guarded || !adds_crossings(graph, positions, fitted)) positions = std::move(fitted);
}

void meet_lengths_in_plane(Run& run, const Problem& problem, const Options& options, const Recipe& recipe,
                           std::span<const std::uint8_t> fixed) {
  Positions& positions = run.state().positions;
  for (int iterations = recipe.fit_iterations; iterations > 0; iterations /= 4) {
    Positions trial = positions;
    fit_lengths(run, problem.graph, fixed, fit_tolerance(options), iterations, trial);
    if (adds_crossings(problem.graph, positions, trial)) continue;
    positions = std::move(trial);
    return;
  }
}

}  // namespace isogon::host
