// The stages that widen angles.
#include "host/angle/paper_embedder.h"
#include "host/geometry/ratio_spread.h"
#include "host/geometry/segment_tree.h"
#include "host/global/closed_form.h"
#include "host/graph/parallel.h"
#include "host/pipeline/stages.h"
#include "host/stage/thresholds.h"

namespace isogon::host {
namespace {

/// Whether the given positions of a component have edges so uneven that they must be meant to be.
bool is_given_uneven(const Problem& problem, Vertex c) {
  constexpr double kMostOfEvenDrawing = 0.35;  // In `length_error`.
  RatioSpread lengths;
  for (Vertex v = problem.starts[c]; v < problem.starts[c + 1]; ++v)
    for (const Vertex u : problem.graph.neighbours(v)) lengths.add(norm(problem.known[u] - problem.known[v]));
  return lengths.mean_square_error() > kMostOfEvenDrawing * kMostOfEvenDrawing;
}

/// In a plane drawing they are evenly spread already.
void fix_leaves_of_large_hubs(const Graph& graph, std::vector<std::uint8_t>& fixed) {
  for (Vertex v = 0; v < graph.size(); ++v)
    if (graph.degree(v) == 1 && graph.degree(graph.neighbours(v)[0]) >= kLargeHubDegree) fixed[v] = 1;
}

/// An edge that is shorter than its given length is bowed away from the other edges at its ends, by this share of what
/// would about meet that length.
Positions with_bends(const Task& task, double share) {
  constexpr double kSagOverTriangle = 0.85;  // A parabola's height, against that of a triangle of the same length.
  const Problem& problem = task.part.problem;
  const std::vector<float>& lengths = problem.bent_lengths.empty() ? problem.graph.lengths : problem.bent_lengths;
  Positions positions = task.input.positions;
  problem.graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    const Vec2d from = positions[u];
    const Vec2d chord = positions[v] - from;
    const bool is_slack = !lengths.empty() && norm(chord) < (1 - task.options.length_tolerance) * lengths[arc];
    double others_on_left = 0;
    for (const Vertex end : {u, v})
      for (const Vertex other :
           problem.graph.neighbours(end).first(is_slack ? std::min(problem.graph.degree(end), kLargestMover) : 0))
        others_on_left += dot(perpendicular(chord), positions[other] - from);
    const double sag =
        is_slack ? share * kSagOverTriangle * std::sqrt(kernels::square(1.0 * lengths[arc]) - norm2(chord)) / 2 : 0;
    const Vec2d aside = perpendicular(chord) * std::copysign(sag / (norm(chord) + kernels::kTiny), -others_on_left);
    for (int k = 1; k <= task.options.bends; ++k) {
      const double along = k / (task.options.bends + 1.0);
      positions.push_back(from + chord * along + aside * (4 * along * (1 - along)));
    }
  });
  return positions;
}

}  // namespace

std::vector<std::uint8_t> guarded_vertices(const Task& task, const Positions& positions) {
  const Problem& problem = task.part.problem;
  if (task.guard == Guard::never) return {};
  const bool guards_all = task.guard == Guard::always || is_plane(task.graph, positions);
  std::vector<std::uint8_t> guarded(task.graph.size(), guards_all ? 1 : 0);
  const auto guard_if_plane = [&](Vertex c) {
    const auto first = positions.begin() + problem.starts[c];
    if (problem.size_of(c) > 3 && is_plane(problem.component(c), Positions(first, first + problem.size_of(c))))
      std::fill_n(guarded.begin() + problem.starts[c], problem.size_of(c), 1);
  };
  if (!guards_all && problem.component_count() > 1) parallel_for(problem.component_count(), guard_if_plane, 64);
  if (std::ranges::count(guarded, 1) == 0) guarded = {};
  return guarded;
}

std::vector<UnevenComponent> uneven_components(const Task& task) {
  const Problem& problem = task.part.problem;
  const bool may_be_uneven = !task.part.traits.has_lengths && task.options.model != Model::springs;
  const auto first_bend_of = [&](Vertex c) {
    return static_cast<Vertex>(problem.graph.size() + problem.graph.begin(problem.starts[c]) / 2 * task.options.bends);
  };
  std::vector<UnevenComponent> uneven;
  for (Vertex c = 0; c < problem.component_count() && may_be_uneven; ++c) {
    const Traits& traits = task.part.of_components[c];
    const bool is_network = uses_communities(traits, task.options);
    if (!is_network && !(traits.placed == Placed::all && is_given_uneven(problem, c))) continue;
    uneven.push_back({problem.starts[c], problem.starts[c + 1], is_network});
    if (task.has_bends()) uneven.push_back({first_bend_of(c), first_bend_of(c + 1), is_network});
  }
  return uneven;
}

void fix_optimal_components(const Problem& problem, const Positions& positions, std::vector<std::uint8_t>& fixed) {
  if (!problem.graph.weights.empty() || !problem.graph.groups.empty() || !problem.graph.descents.empty()) return;
  parallel_for(problem.component_count(), [&](Vertex c) {
    if (is_optimal(problem.graph, problem.starts[c], problem.starts[c + 1], positions))
      std::fill_n(fixed.begin() + problem.starts[c], problem.size_of(c), 1);
  });
}

PartDrawing stages::angles(Run& run, const Task& task) {
  if (!run.keep_going()) return task.input;
  const Part& part = task.part;
  const Positions& start = task.input.positions;
  std::vector<std::uint8_t> fixed(task.pinned.begin(), task.pinned.end());
  if (part.traits.has_lengths) {
    fix_turned_vertices(task, fixed);
  } else {
    fix_optimal_components(part.problem, start, fixed);
    if (part.plan.begins_with(Stage::planar_tree) || part.plan.begins_with(Stage::hierarchy) ||
        part.plan.searches[0].refines_by(Stage::remove_crossings))
      fix_leaves_of_large_hubs(part.problem.graph, fixed);
  }
  if (std::ranges::count(fixed, 0) == 0) return task.input;
  AngleSettings settings = task.recipe.angles;
  settings.uneven = uneven_components(task);
  settings.guarded = guarded_vertices(task, start);
  settings.cells = cells_of(task, {}, start);
  const bool wants_drawn_lengths = part.traits.is_confined() && part.plan.pace != Pace::communities;
  const Graph as_drawn = wants_drawn_lengths ? with_drawn_lengths(task.graph, start) : Graph();
  Positions positions = angle_phase(run, wants_drawn_lengths ? as_drawn : task.graph, fixed, settings, start);
  if (!keeps_clearance(task.graph, positions, task.input.least_clearance)) return task.input;
  return {std::move(positions)};
}

PartDrawing stages::anneal(Run& run, const Task& task) {
  AnnealSettings settings = task.recipe.annealing;
  settings.keeps_distances = task.part.traits.is_confined();
  const std::vector<kernels::Cell> cells = cells_of(task, {}, task.input.positions);
  settings.cells = cells;
  return {host::anneal(run, task.graph, task.part.problem.starts, settings, task.input.positions)};
}

PartDrawing stages::paper_embedder(Run& run, const Task& task) {
  constexpr int kIterations = 500;
  constexpr double kRadius = 0.1;
  const Options& options = task.options;
  return {
      host::paper_embedder(run, task.graph, task.pinned,
                           {options.iterations.value_or(kIterations), options.radius.value_or(kRadius), options.grid},
                           task.input.positions)};
}

PartDrawing stages::add_bends(Run& /*run*/, const Task& task) {
  constexpr double kBuckle = 0.01;  // A straight chain under compression has no side to buckle to.
  Positions straight = with_bends(task, 0);
  if (!task.graph.has_lengths()) return {std::move(straight)};
  for (const double share : {1.0, kBuckle}) {
    Positions bowed = with_bends(task, share);
    if ((share == kBuckle && task.guard == Guard::never) ||
        !adds_crossings(subdivided(task.graph, task.options.bends), straight, bowed))
      return {std::move(bowed)};
  }
  return {std::move(straight)};
}

}  // namespace isogon::host
