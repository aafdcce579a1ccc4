// What a program can do with a drawing.
#include "host/api/graph_data.h"
#include "host/job/option_table.h"
#include "host/job/output.h"
#include "host/job/structure.h"
#include "host/metrics/metrics.h"

namespace isogon {
namespace {

/// Throws Error if the drawing does not fit the graph.
host::Drawing internal_drawing(const Graph& graph, const Drawing& drawing) {
  const auto& [path, document, simple] = GraphAccess::data(graph);
  if (drawing.positions.size() != simple.size())
    throw Error(fmt::format("the drawing has {} positions for {} vertices", drawing.positions.size(), simple.size()));
  host::validate(Options{.min_length = drawing.min_length});
  host::Drawing converted;
  converted.min_length = drawing.min_length;
  converted.is_adjustable = drawing.adjustable && drawing.sizes.empty();
  for (const Point& point : drawing.positions) converted.positions.push_back(checked_point(point));
  const auto checked_size = [](double size) {
    if (!(size >= 0 && size <= 1e16)) throw Error(fmt::format("{} is no size: a size is from 0 to 1e16", size));
    return static_cast<float>(size);
  };
  if (!drawing.sizes.empty() && drawing.sizes.size() != simple.size())
    throw Error("the drawing must have a size for every vertex or for none");
  for (const Size& size : drawing.sizes)
    converted.shapes.push_back(
        {{checked_size(size.width) / 2, checked_size(size.height) / 2}, checked_size(size.radius)});
  converted.type_size = drawing.sizes.empty() ? 0 : checked_size(drawing.type_size);
  if (drawing.bends.empty()) return converted;
  if (drawing.bends.size() != document.edges.size())
    throw Error("the drawing must have bends for every edge or for none");
  const host::Index bends = std::ssize(std::ranges::max(drawing.bends, {}, &std::vector<Point>::size));
  converted.bends_per_edge = static_cast<int>(bends);
  converted.bends.resize(simple.targets.size() * bends);
  for (std::size_t e = 0; e < document.edges.size(); ++e) {
    const auto [u, v] = document.edges[e];
    if (u == v) continue;
    if (std::ssize(drawing.bends[e]) != bends) throw Error("every edge but a loop must have the same number of bends");
    for (host::Index k = 0; k < bends; ++k)
      converted.bends[simple.arc(u, v) * bends + k] = converted.bends[simple.arc(v, u) * bends + bends - 1 - k] =
          checked_point(drawing.bends[e][k]);
  }
  return converted;
}

host::Subject subject_of(const Graph& graph, const Drawing& drawing) {
  static const host::Constraints kNone;
  const auto& [path, document, simple] = GraphAccess::data(graph);
  return {path, document, simple, kNone, {.groups = drawing.groups, .flow = drawing.flow}};
}

}  // namespace

Metrics measure(const Graph& graph, const Drawing& drawing) {
  const host::Subject subject = subject_of(graph, drawing);
  host::Drawing converted = internal_drawing(graph, drawing);
  converted.structure = structure_asked_for(subject);
  Metrics metrics = host::measure(subject.graph, converted);
  measure_structure(subject.document, converted, metrics);
  return metrics;
}

void write(const Graph& graph, const Drawing& drawing, const std::string& path) {
  const host::Subject subject = subject_of(graph, drawing);
  host::Drawing converted = internal_drawing(graph, drawing);
  converted.structure = structure_of_drawing(subject, converted.positions);
  host::write_output({subject.document, subject.graph, converted, {}}, path);
}

}  // namespace isogon
