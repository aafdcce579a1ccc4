// The initial layouts of components that have no given positions.
#include "host/communities/map_layout.h"
#include "host/geometry/orientation.h"
#include "host/global/closed_form.h"
#include "host/global/multilevel.h"
#include "host/global/radial.h"
#include "host/graph/bounds.h"
#include "host/graph/parallel.h"
#include "host/lengths/unfold.h"
#include "host/pipeline/packing.h"
#include "host/pipeline/stages.h"
#include "host/plane/choose_embedding.h"
#include "host/plane/plane_layout.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

enum class Scale { exact, arbitrary };

/// Scales each component to its lengths, lays it flat, and sets them all apart.
PartDrawing arranged(const Problem& problem, Positions positions, Scale scale, bool may_be_lattices = false) {
  const auto arrange = [&](Vertex c) {
    const Vertex first = problem.starts[c];
    const Vertex last = problem.starts[c + 1];
    const std::span<Vec2d> own = std::span(positions).subspan(first, last - first);
    if (may_be_lattices && snap_to_lattice(problem.graph, first, last, own)) return;
    if (scale == Scale::arbitrary) scale_to_lengths(problem.graph, first, last, positions);
    lay_flat(own);
  };
  parallel_for(problem.component_count(), arrange, 16);
  set_apart(problem, positions);
  return {std::move(positions)};
}

/// `draw` takes a run, one component's graph and its number.
template <class Draw>
PartDrawing one_by_one(Run& run, const Task& task, Scale scale, const Draw& draw) {
  const Problem& problem = task.part.problem;
  Positions positions;
  draw_each(run, problem, positions, [&](Run& own, Vertex c) {
    if (problem.component_count() == 1) return draw(own, task.graph, c);
    return draw(own, slice(task.graph, problem.starts[c], problem.starts[c + 1]), c);
  });
  return arranged(problem, std::move(positions), scale);
}

/// The same for the problem's own graph, with its weights. A lone component stays on the run's back end however small
/// it is, so that a batch's graphs share their launches on a GPU.
template <class Draw>
PartDrawing one_by_one_in_kernels(Run& run, const Task& task, const Draw& draw) {
  const Problem& problem = task.part.problem;
  if (problem.component_count() == 1) return arranged(problem, draw(run, problem.graph, 0), Scale::arbitrary);
  return one_by_one(run, task, Scale::arbitrary,
                    [&](Run& own, const Graph& /*wanted*/, Vertex c) { return draw(own, problem.component(c), c); });
}

Scale scale_of_unit_edges(const Task& task) { return task.part.traits.has_lengths ? Scale::arbitrary : Scale::exact; }

Positions spring_layout(Run& run, const Task& task) {
  const Problem& problem = task.part.problem;
  return multilevel_layout(run, problem.graph, problem.starts, task.recipe.initial_effort, task.recipe.seed);
}

}  // namespace

PartDrawing stages::random_positions(Run& run, const Task& task) {
  return one_by_one(run, task, scale_of_unit_edges(task), [&](Run& /*own*/, const Graph& graph, Vertex c) {
    Positions positions(graph.size());
    const double reach = 0.5 * std::sqrt(graph.size());
    for (Vertex v = 0; v < graph.size(); ++v)
      positions[v] = widen(kernels::random_offset(kernels::mix(kernels::mix(task.recipe.seed, c), v))) * reach;
    return positions;
  });
}

PartDrawing stages::equal_angle(Run& run, const Task& task) {
  return one_by_one(run, task, Scale::exact,
                    [](Run& /*own*/, const Graph& tree, Vertex /*c*/) { return equal_angle_layout(tree); });
}

PartDrawing stages::polygon(Run& run, const Task& task) {
  return one_by_one(run, task, task.part.traits.form == Form::clique ? Scale::arbitrary : scale_of_unit_edges(task),
                    [](Run& /*own*/, const Graph& graph, Vertex /*c*/) { return polygon_layout(graph); });
}

PartDrawing stages::planar_tree(Run& run, const Task& task) {
  return one_by_one(run, task, Scale::arbitrary, [&](Run& own, const Graph& tree, Vertex /*c*/) {
    return plane_layout(
        own, tree, [&] { return tree_embedding(tree); }, task.recipe.initial_effort);
  });
}

PartDrawing stages::communities(Run& run, const Task& task) {
  const Problem& problem = task.part.problem;
  // A part's weights have been rescaled, and their rounding could give other communities than the input's do.
  if (problem.graph.weights.empty()) task.part.raw_communities.resize(problem.graph.size(), kNoVertex);
  const auto draw = [&](Run& own, const Graph& graph, Vertex c) {
    std::vector<Vertex> found;
    Positions positions = map_layout(own, graph, task.recipe.initial_effort, kernels::mix(task.recipe.seed, c), &found);
    if (problem.graph.weights.empty()) std::ranges::copy(found, task.part.raw_communities.begin() + problem.starts[c]);
    return positions;
  };
  return one_by_one_in_kernels(run, task, draw);
}

PartDrawing stages::springs(Run& run, const Task& task) {
  return arranged(task.part.problem, spring_layout(run, task), Scale::arbitrary, !task.graph.has_lengths());
}

PartDrawing stages::radial(Run& run, const Task& task) {
  const Positions guide = spring_layout(run, task);
  return one_by_one(run, task, Scale::exact, [&](Run& /*own*/, const Graph& graph, Vertex c) {
    return equal_angle_layout(spanning_tree(graph),
                              std::span(guide).subspan(task.part.problem.starts[c], graph.size()));
  });
}

PartDrawing stages::unfold(Run& run, const Task& task) {
  return one_by_one_in_kernels(run, task, [&](Run& own, const Graph& graph, Vertex /*c*/) {
    return host::unfold(own, graph, task.recipe.initial_effort, task.recipe.seed);
  });
}

PartDrawing stages::unfold_springs(Run& run, const Task& task) {
  const Problem& problem = task.part.problem;
  PartDrawing drawing;
  const auto unfold_one = [&](Run& own, const Graph& graph, Vertex c) {
    const auto first = drawing.positions.begin() + problem.starts[c];
    Positions start(first, first + graph.size());
    const Vec2d centre = bounds_of(start).centre();
    for (Vec2d& at : start) at = at - centre;
    return host::unfold(own, graph, task.recipe.initial_effort, task.recipe.seed, {}, start);
  };
  run.in_turn(
      std::tie(drawing), [&] { drawing = springs(run, task); },
      [&] { drawing = one_by_one_in_kernels(run, task, unfold_one); });
  return drawing;
}

}  // namespace isogon::host
