// The public functions that place vertices.
#include "host/angle/mma_solver.h"
#include "host/api/graph_data.h"
#include "host/job/job.h"
#include "host/job/option_table.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon {
namespace {

std::vector<Point> public_points(std::span<const host::Vec2d> points) {
  std::vector<Point> converted;
  converted.reserve(points.size());
  for (const host::Vec2d& point : points) converted.push_back({point.x, point.y});
  return converted;
}

}  // namespace

Drawing layout(const Graph& graph, const Options& options, const Progress& progress, std::span<const Placement> start) {
  const auto& [path, document, simple] = GraphAccess::data(graph);
  host::Constraints constraints = host::own_constraints(document, document.starts_from_positions);
  for (const Placement& placement : start)
    constraints.place(simple.size(), checked_vertex(placement.vertex, simple.size()), checked_point(placement.position),
                      placement.pinned);
  Drawing drawing;
  host::FrontEnd front_end{[&](const host::Message& message) {
    if (message.concerns_programs) drawing.warnings.push_back(message.text);
  }};
  bool goes_on = true;
  if (progress)
    front_end.show_progress = [&](std::string_view stage, double done) {
      goes_on = progress(std::string(stage), done);
    };
  front_end.interruption = [&] { return goes_on ? host::Interruption::none : host::Interruption::finish_early; };
  const host::JobResult result = run_job({path, document, simple, constraints, options}, front_end);
  drawing.positions = public_points(result.drawing.positions);
  drawing.min_length = result.drawing.min_length;
  for (const host::Shape& shape : result.drawing.shapes)
    drawing.sizes.push_back({shape.radius, 2.0 * shape.half.x, 2.0 * shape.half.y});
  drawing.type_size = result.drawing.type_size;
  drawing.adjustable = result.drawing.is_adjustable;
  drawing.groups = options.groups;
  drawing.flow = options.flow;
  drawing.complete = !result.cut_short;
  for (std::size_t e = 0; e < document.edges.size() && options.bends > 0; ++e)
    drawing.bends.push_back(public_points(result.drawing.bends_of(simple, document.edges[e])));
  return drawing;
}

Point solve_mma(Point vertex, std::span<const Point> neighbours, double radius, int grid) {
  host::validate(Options{.grid = grid});
  if (!(radius >= 0 && radius <= 1e100)) throw Error("the radius must be from 0 to 1e100");
  host::Positions positions{checked_point(vertex)};
  for (const Point& neighbour : neighbours) positions.push_back(checked_point(neighbour));
  const host::Vec2d best = host::solve_star(*kernels::make_cpu_backend(), positions, radius, grid);
  return {best.x, best.y};
}

}  // namespace isogon
