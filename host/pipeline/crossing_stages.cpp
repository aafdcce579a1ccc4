// The stages that take crossings out of a drawing.
#include "host/geometry/orientation.h"
#include "host/geometry/segment_tree.h"
#include "host/metrics/metrics.h"
#include "host/pipeline/packing.h"
#include "host/pipeline/stages.h"
#include "host/plane/choose_embedding.h"
#include "host/plane/hanging_trees.h"
#include "host/plane/plane_layout.h"
#include "host/stage/thresholds.h"

namespace isogon::host {
namespace {

/// Large trees that hang inside the faces of a small core can be made plane only by crowding them.
bool is_too_crowded(const Graph& graph, const Positions& plane, const Positions& crossed) {
  constexpr double kMostStress = 1.3;  // Against that of the drawing with crossings.
  return graph.size() > kLargestSmallCore &&
         measure_stress(graph, plane) > kMostStress * measure_stress(graph, crossed);
}

}  // namespace

/// Redraws each component that has a crossing, to resemble the drawing that it had.
PartDrawing stages::remove_crossings(Run& run, const Task& task) {
  const Problem& problem = task.part.problem;
  Positions positions;
  draw_each(run, problem, positions, [&](Run& own, Vertex c) {
    const Graph graph = slice(task.graph, problem.starts[c], problem.starts[c + 1]);
    Positions guide(task.input.positions.begin() + problem.starts[c],
                    task.input.positions.begin() + problem.starts[c + 1]);
    if (graph.size() <= 3 || is_plane(graph, guide)) return guide;
    Positions drawn = plane_layout(
        own, graph, [&] { return choose_embedding(graph, guide); }, task.recipe.initial_effort);
    scale_to_lengths(graph, 0, graph.size(), drawn);
    align(drawn, guide);
    return task.guard != Guard::always && is_too_crowded(graph, drawn, guide) ? guide : drawn;
  });
  if (positions != task.input.positions) set_apart(problem, positions);
  return {std::move(positions)};
}

PartDrawing stages::uncross_trees(Run& /*run*/, const Task& task) {
  PartDrawing drawing = task.input;
  uncross_hanging_trees(task.graph, drawing.positions);
  return drawing;
}

}  // namespace isogon::host
