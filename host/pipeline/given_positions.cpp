// The initial layout of components in which some or all vertices come with a position.
#include <numeric>

#include "host/geometry/coincidence.h"
#include "host/geometry/orientation.h"
#include "host/global/relax.h"
#include "host/graph/bounds.h"
#include "host/lengths/unfold.h"
#include "host/pipeline/stages.h"

namespace isogon::host {
namespace {

/// Bends the drawing of a component so that it passes through the positions that are known. Unless it has a flow, it
/// is first turned and mirrored.
void bend_to_known(const Problem& problem, Vertex component, Positions& positions) {
  const Graph& graph = problem.graph;
  const Vertex first = problem.starts[component];
  const Vertex last = problem.starts[component + 1];
  std::vector<Vertex> queue;
  for (Vertex v = first; v < last; ++v)
    if (is_known(problem.known[v])) queue.push_back(v);
  const std::size_t anchors = queue.size();
  const std::span<Vec2d> own = std::span(positions).subspan(first, last - first);
  if (graph.descents.empty()) align(own, std::span(problem.known).subspan(first, own.size()));

  // What is left of each anchor's offset spreads outward, and is then smoothed where two spreads meet.
  Positions offsets(last - first, kNowhere);
  for (const Vertex v : queue) offsets[v - first] = problem.known[v] - positions[v];
  for (std::size_t head = 0; head < queue.size(); ++head) {
    for (const Vertex u : graph.neighbours(queue[head])) {
      if (is_known(offsets[u - first])) continue;
      offsets[u - first] = offsets[queue[head] - first];
      queue.push_back(u);
    }
  }
  for (int pass = 0; pass < 30; ++pass) {
    for (const Vertex v : std::span(queue).subspan(anchors)) {
      Vec2d sum{0, 0};
      for (const Vertex u : graph.neighbours(v)) sum += offsets[u - first];
      offsets[v - first] = sum * (1.0 / static_cast<double>(graph.degree(v)));
    }
  }
  // Groups may join a piece with no known position to the component.
  std::ranges::replace_if(offsets, std::not_fn(is_known), Vec2d(offsets[queue[0] - first]));
  for (Vertex v = first; v < last; ++v)
    positions[v] = is_known(problem.known[v]) ? problem.known[v] : positions[v] + offsets[v - first];
}

/// These components, numbered as in `problem`, as they would be drawn if no position were known.
std::vector<Part> as_if_free(const Problem& problem, std::span<const Vertex> components, const Options& options) {
  Problem free = problem.select(components);
  free.known = {};
  std::ranges::fill(free.pinned, 0);
  free.anchored.assign(components.size(), false);
  for (std::size_t c = 0; c < components.size(); ++c)
    std::iota(free.input_vertex.begin() + free.starts[c], free.input_vertex.begin() + free.starts[c + 1],
              problem.starts[components[c]]);
  return split_into_parts(std::move(free), options);
}

/// Lets the vertices that were placed among known ones settle, while those stay.
void settle_among_known(Run& run, const Task& task, Positions& positions) {
  constexpr double kIterations = 80;
  const Problem& problem = task.part.problem;
  const Level level = finest_level(problem.starts, problem.graph.weights);
  std::vector<std::uint8_t> fixed(problem.graph.size());
  for (Vertex v = 0; v < fixed.size(); ++v)
    fixed[v] =
        is_known(problem.known[v]) || uses_communities(task.part.of_components[level.components[v]], task.options) ? 1
                                                                                                                   : 0;
  if (std::ranges::count(fixed, 0) > 0)
    relax(run, problem.graph, level, {static_cast<int>(kIterations * task.recipe.initial_effort), 2, 0.3F}, fixed,
          positions);
}

/// Bending has strained the edges, and a plain fit would crumple the drawing to mend that.
void unfold_among_known(Run& run, const Task& task, Positions& positions) {
  const Problem& problem = task.part.problem;
  Positions unfolded;
  draw_each(run, problem, unfolded, [&](Run& own, Vertex c) {
    const Traits& traits = task.part.of_components[c];
    Positions start(positions.begin() + problem.starts[c], positions.begin() + problem.starts[c + 1]);
    if (traits.placed == Placed::all || traits.form != Form::general) return start;
    // The drawing is made in floats, and the known places may lie far from the origin.
    const Vec2d centre = bounds_of(start).centre();
    std::vector<std::uint8_t> fixed(start.size());
    for (Vertex v = 0; v < start.size(); ++v) {
      fixed[v] = is_known(problem.known[problem.starts[c] + v]) ? 1 : 0;
      start[v] = start[v] - centre;
    }
    Positions drawn = unfold(own, problem.component(c), task.recipe.initial_effort, task.recipe.seed, fixed, start);
    for (Vertex v = 0; v < drawn.size(); ++v)
      drawn[v] = fixed[v] != 0 ? positions[problem.starts[c] + v] : drawn[v] + centre;
    return drawn;
  });
  positions = std::move(unfolded);
}

}  // namespace

PartDrawing stages::given_positions(Run& run, const Task& task) {
  const Problem& problem = task.part.problem;
  Positions positions = problem.known;
  std::vector<Vertex> incomplete;
  for (Vertex c = 0; c < problem.component_count(); ++c)
    if (task.part.of_components[c].placed != Placed::all) incomplete.push_back(c);
  const auto fill_in = [&] {
    const std::vector<Part> parts = as_if_free(problem, incomplete, task.options);
    run.rounds(std::ssize(parts), {}, [&](Index p) {
      const Positions drawn =
          run_stage(parts[p].plan.searches[0].initial_layouts[0], run, parts[p], task.options, task.recipe, {})
              .positions;
      for (Vertex v = 0; v < drawn.size(); ++v) positions[parts[p].problem.input_vertex[v]] = drawn[v];
    });
    for (const Vertex c : incomplete) bend_to_known(problem, c, positions);
  };
  const auto settle = [&] {
    if (task.part.traits.is_confined() || task.options.preset == Preset::paper) return;
    task.part.traits.has_lengths ? unfold_among_known(run, task, positions) : settle_among_known(run, task, positions);
  };
  if (!incomplete.empty()) run.in_turn(std::tie(positions), fill_in, settle);
  separate(positions, problem.pinned, task.part.traits.has_lengths ? 1e-7 : 0.05);
  return {std::move(positions)};
}

}  // namespace isogon::host
