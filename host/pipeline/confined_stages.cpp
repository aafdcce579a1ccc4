// The stages that keep groups together, and make arcs point one way.
#include "host/communities/map_layout.h"
#include "host/confined/descent.h"
#include "host/confined/flow_layout.h"
#include "host/confined/separation.h"
#include "host/confined/tied_graph.h"
#include "host/confined/tiling.h"
#include "host/geometry/orientation.h"
#include "host/global/multilevel.h"
#include "host/graph/derived.h"
#include "host/pipeline/packing.h"
#include "host/pipeline/stages.h"
#include "kernels/core/random.h"

namespace isogon::host {
namespace {

GroupTree groups_of(const Graph& graph, Vertex first, Vertex last) {
  return {std::span(graph.groups).subspan(first, last - first), *graph.group_parents};
}

bool is_network(const Task& task) { return task.part.plan.pace == Pace::communities; }

/// A drawing of a component in which its groups hold together, and then `reshape(run, graph, positions)` of it. That
/// is given the tied graph, if there are groups.
template <class Reshape>
PartDrawing gather_and(Run& run, const Task& task, const Reshape& reshape) {
  constexpr double kShareOfEffort = 0.7;  // The fine detail is reshaped anyway.
  const Problem& problem = task.part.problem;
  Positions all;
  draw_each(run, problem, all, [&](Run& own, Vertex c) {
    const Graph copy = problem.component_count() > 1 ? problem.component(c) : Graph();
    const Graph& component = problem.component_count() > 1 ? copy : problem.graph;
    const Graph tied =
        component.groups.empty() ? Graph() : tied_graph(component, groups_of(component, 0, component.size()));
    const Graph& graph = component.groups.empty() ? component : tied;
    const std::uint64_t seed = kernels::mix(task.recipe.seed, c);
    const double effort = kShareOfEffort * task.recipe.initial_effort;
    Positions positions;
    const auto draw = [&] {
      positions = is_network(task) && graph.size() > 3
                      ? map_layout(own, graph, effort, seed)
                      : multilevel_layout(own, graph, std::array{Vertex{0}, graph.size()}, effort, seed);
    };
    own.in_turn(std::tie(positions), draw, [&] { reshape(own, graph, positions); });
    positions.resize(component.size());
    return positions;
  });
  return {std::move(all)};
}

PartDrawing set_along_flow(const Problem& problem, Positions positions) {
  const Vec2d flow = problem.graph.flow;
  for (Vec2d& at : positions) at = perpendicular(flow) * at.x + flow * at.y;
  set_apart(problem, positions);
  return {std::move(positions)};
}

/// Calls `use(drawing, first, size)` for each run of vertices whose groups must be kept apart: each component, or all
/// at once if they have given positions.
template <class Use>
void for_each_grouped_drawing(const Task& task, std::span<const Shape> shapes, const Use& use) {
  const Problem& problem = task.part.problem;
  if (problem.graph.groups.empty()) return;
  const std::array whole{Vertex{0}, problem.graph.size()};
  const std::span<const Vertex> starts =
      problem.known.empty() ? std::span(problem.starts) : std::span<const Vertex>(whole);
  const auto use_run = [&](std::size_t c) {
    const Vertex size = starts[c + 1] - starts[c];
    const GroupTree tree = groups_of(problem.graph, starts[c], starts[c + 1]);
    const std::span<const Shape> own = shapes.empty() ? shapes : shapes.subspan(starts[c], size);
    const Vec2d flow = task.part.traits.has_flow ? problem.graph.flow : Vec2d{0, 0};
    use(GroupedDrawing{tree, padding_for(tree, size, own), own, task.pinned.subspan(starts[c], size), flow}, starts[c],
        size);
  };
  parallel_for(starts.size() - 1, use_run, 16);
}

}  // namespace

void separate_groups(const Task& task, std::span<const Shape> shapes, Positions& positions) {
  const Problem& problem = task.part.problem;
  const Positions before = task.has_bends() ? positions : Positions();
  for_each_grouped_drawing(task, shapes, [&](const GroupedDrawing& drawing, Vertex first, Vertex size) {
    separate_groups(drawing, std::span(positions).subspan(first, size));
  });
  if (!task.has_bends()) return;
  // Bends follow the ends of their edges.
  std::size_t bend = problem.graph.size();
  problem.graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
    for (int k = 1; k <= task.options.bends; ++k) {
      const double share = k / (task.options.bends + 1.0);
      positions[bend++] += (positions[u] - before[u]) * (1 - share) + (positions[v] - before[v]) * share;
    }
  });
}

std::vector<kernels::Cell> cells_of(const Task& task, std::span<const Shape> shapes, const Positions& positions) {
  std::vector<kernels::Cell> cells(task.graph.groups.size());
  for_each_grouped_drawing(task, shapes, [&](const GroupedDrawing& drawing, Vertex first, Vertex size) {
    find_cells(drawing, std::span(positions).subspan(first, size), std::span(cells).subspan(first, size));
  });
  return cells;
}

Graph with_drawn_lengths(Graph graph, const Positions& positions) {
  graph.lengths.resize(graph.targets.size(), 1);
  parallel_for(graph.size(), [&](Vertex v) {
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      graph.lengths[arc] =
          std::max(graph.lengths[arc], static_cast<float>(norm(positions[graph.targets[arc]] - positions[v])));
  });
  return graph;
}

PartDrawing stages::gathered_groups(Run& run, const Task& task) {
  PartDrawing drawing = gather_and(run, task, [](Run& /*own*/, const Graph& graph, Positions& positions) {
    scale_to_lengths(graph, 0, graph.size(), positions);
    lay_flat(positions);
  });
  set_apart(task.part.problem, drawing.positions);
  return drawing;
}

PartDrawing stages::tiled_groups(Run& run, const Task& task) {
  const Problem& problem = task.part.problem;
  PartDrawing drawing = gather_and(run, task, [](Run& /*own*/, const Graph& /*graph*/, Positions& /*positions*/) {});
  for_each_grouped_drawing(task, {}, [&](const GroupedDrawing& groups, Vertex first, Vertex size) {
    tile_groups(problem.graph, first, groups.tree, groups.padding, std::span(drawing.positions).subspan(first, size));
  });
  set_apart(problem, drawing.positions);
  return drawing;
}

PartDrawing stages::flow(Run& run, const Task& task) {
  const auto turn = [&](Run& own, const Graph& graph, Positions& positions) {
    turn_into_flow(own, graph, task.recipe.initial_effort, is_network(task), positions);
  };
  return set_along_flow(task.part.problem, gather_and(run, task, turn).positions);
}

PartDrawing stages::hierarchy(Run& run, const Task& task) {
  const Problem& problem = task.part.problem;
  Positions positions;
  draw_each(run, problem, positions, [&](Run& /*own*/, Vertex c) { return hierarchy_layout(problem.component(c)); });
  return set_along_flow(problem, std::move(positions));
}

PartDrawing stages::confine(Run& /*run*/, const Task& task) {
  const Graph& graph = task.part.problem.graph;
  Positions positions = task.input.positions;
  if (task.part.traits.has_flow) make_arcs_descend(graph, graph.flow, kLeastDescent, task.pinned, positions);
  separate_groups(task, {}, positions);
  set_apart(task.part.problem, positions);
  return {std::move(positions)};
}

}  // namespace isogon::host
