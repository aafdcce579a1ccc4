#include "host/pipeline/page.h"

#include "host/graph/parallel.h"
#include "host/pipeline/corners.h"
#include "host/pipeline/packing.h"

namespace isogon::host {
namespace {

double area_of(const Bounds& box, double gap = 0) { return (box.size().x + gap) * (box.size().y + gap); }

/// Moves each component that has a tether to it, and notes which are to stay where they are.
void move_to_tethers(const Problem& problem, Positions& positions, std::vector<bool>& stays) {
  Positions shifts(problem.tethers.empty() ? 0 : problem.component_count(), {0, 0});
  for (Vertex c = 0; c < problem.component_count(); ++c) {
    stays.push_back(problem.anchored[c]);
    for (Vertex v = problem.starts[c]; v < problem.starts[c + 1] && !shifts.empty(); ++v) {
      if (!is_known(problem.tethers[v])) continue;
      shifts[c] = problem.tethers[v] - positions[v];
      stays.back() = true;
    }
  }
  if (!shifts.empty()) shift_components(problem, shifts, positions);
}

void export_bends(const Graph& input, const Problem& problem, const Positions& positions, Drawing& drawing) {
  const Index bends = drawing.bends_per_edge;
  Index next = problem.graph.size();
  problem.graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
    const Index forward = input.arc(problem.input_vertex[u], problem.input_vertex[v]) * bends;
    const Index backward = input.arc(problem.input_vertex[v], problem.input_vertex[u]) * bends;
    for (Index k = 0; k < bends; ++k)
      drawing.bends[forward + k] = drawing.bends[backward + bends - 1 - k] = problem.to_user(positions[next++]);
  });
}

/// The scale of the gaps at which isolated vertices, however many, leave most of the page to the rest. Vertices with
/// sizes need their room.
double gap_beside_isolated(std::span<const Part> parts, const std::vector<PartDrawing>& drawings) {
  constexpr double kShareOfRest = 0.4;
  constexpr double kFewestToBury = 50;
  double isolated = 0;
  double rest = 0;
  for (std::size_t p = 0; p < parts.size() && !parts[0].traits.has_sizes; ++p) {
    if (parts[p].traits.edges == 0) isolated += parts[p].problem.graph.size();
    if (parts[p].traits.edges == 0) continue;
    for (const Bounds& box : boxes_of(parts[p].problem, drawings[p].positions)) rest += area_of(box);
  }
  return isolated < kFewestToBury || rest == 0 ? 1
                                               : std::min(std::sqrt(kShareOfRest * rest / isolated) / kGapOnPage, 1.0);
}

}  // namespace

double scale_to_largest(std::span<const Part> parts, std::vector<PartDrawing>& drawings) {
  const Problem& largest = parts[0].problem;
  const auto keeps_scale = [](const Part& part) {
    return part.traits.placed != Placed::none || !part.problem.tethers.empty();
  };
  if (!parts[0].plan.begins_with(Stage::communities) || parts[0].traits.has_sizes ||
      std::ranges::any_of(parts, keeps_scale))
    return drawings[0].growth * gap_beside_isolated(parts, drawings);
  const double area_a_vertex = area_of(boxes_of(largest, drawings[0].positions)[0]) / largest.size_of(0);

  // Components with even edges all get one scale, so that their edges stay alike.
  double even_area = 0;
  double even_vertices = 0;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    if (parts[p].plan.begins_with(Stage::communities)) continue;
    for (const Bounds& box : boxes_of(parts[p].problem, drawings[p].positions)) even_area += area_of(box, kGapOnPage);
    even_vertices += parts[p].problem.graph.size();
  }
  const double even_scale = std::min(std::sqrt(area_a_vertex * (even_area > 0 ? even_vertices / even_area : 1)), 1.0);
  for (std::size_t p = 0; p < parts.size(); ++p) {
    const Problem& problem = parts[p].problem;
    Positions& positions = drawings[p].positions;
    const std::vector<Bounds> boxes = boxes_of(problem, positions);
    const bool is_network = parts[p].plan.begins_with(Stage::communities);
    for (std::size_t v = 0; const Vertex c : problem.component_of_each(positions.size())) {
      const double scale = is_network ? std::sqrt(area_a_vertex * problem.size_of(c) / area_of(boxes[c])) : even_scale;
      positions[v] = positions[v] * (p == 0 && c == 0 ? 1 : std::min(scale, 1.0));
      ++v;
    }
  }
  return even_scale;
}

Drawing put_together(const Graph& input, std::span<const Part> parts, std::vector<PartDrawing> drawings, int bends,
                     double gap_scale) {
  std::vector<Bounds> boxes;
  std::vector<bool> stays;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    const Problem& problem = parts[p].problem;
    Positions& positions = drawings[p].positions;
    if (const double growth = drawings[p].growth; growth != 1)
      for (Vec2d& position : positions) position = position * growth;
    move_to_tethers(problem, positions, stays);
    std::vector<Shape> shapes = problem.shapes;
    for (Shape& shape : shapes) shape = shape.scaled(static_cast<float>(std::min(1 / problem.unit, 1e20)));
    const std::vector<Bounds> own = boxes_of(problem, positions, shapes);
    boxes.insert(boxes.end(), own.begin(), own.end());
  }
  const bool is_beside_map = boxes.size() > 1 && parts[0].plan.begins_with(Stage::communities) &&
                             !parts[0].traits.has_sizes && bends == 0 && std::ranges::count(stays, true) == 0;
  const std::optional<Positions> in_corners =
      is_beside_map ? pack_into_corners(std::span(drawings[0].positions).first(parts[0].problem.size_of(0)), boxes,
                                        kGapOnPage * gap_scale)
                    : std::nullopt;
  const Positions shifts = in_corners ? *in_corners : pack(std::move(boxes), stays, kGapOnPage * gap_scale);
  Drawing drawing{large_vector<Vec2d>(input.size()), bends, Positions(input.targets.size() * bends)};
  for (std::size_t p = 0, first = 0; p < parts.size(); first += parts[p++].problem.component_count()) {
    const Problem& problem = parts[p].problem;
    shift_components(problem, std::span(shifts).subspan(first), drawings[p].positions);
    problem.export_positions(drawings[p].positions, drawing.positions);
    if (bends > 0) export_bends(input, problem, drawings[p].positions, drawing);
  }
  return drawing;
}

}  // namespace isogon::host
