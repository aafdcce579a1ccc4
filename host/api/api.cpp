// The public functions that touch no file. io/api_files.cpp has the others.
#include <fmt/format.h>

#include "host/angle/mma_solver.h"
#include "host/api/graph_data.h"
#include "host/metrics/metrics.h"
#include "host/pipeline/choose_backend.h"
#include "host/pipeline/pipeline.h"
#include "host/pipeline/recipe.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon {
namespace {

host::Vec2d checked_point(const Point& point) {
  if (!(std::abs(point.x) <= 1e100 && std::abs(point.y) <= 1e100))
    throw Error(fmt::format("the point ({}, {}) is not finite, or is past 1e100", point.x, point.y));
  return {point.x, point.y};
}

host::Vertex checked_vertex(std::size_t vertex, std::size_t count) {
  if (vertex >= count) throw Error(fmt::format("there is no vertex {} among {}", vertex, count));
  return static_cast<host::Vertex>(vertex);
}

host::Document document_of(std::size_t vertex_count, std::span<const Edge> edges) {
  if (vertex_count > host::kMaxVertices)
    throw Error(fmt::format("{} vertices is past the limit of {}", vertex_count, host::kMaxVertices));
  host::Document document;
  for (std::size_t v = 0; v < vertex_count; ++v) document.ids.push_number(v);
  host::Attribute lengths("length");
  for (const Edge& edge : edges) {
    if (edge.length) {
      if (*edge.length != 0 && !(*edge.length >= 1e-100 && *edge.length <= 1e100))
        throw Error(fmt::format("edge {} has the length {}, but a length is 0 or from 1e-100 to 1e100",
                                document.edges.size(), *edge.length));
      lengths.set(std::ssize(document.edges), {fmt::to_string(*edge.length), host::Kind::real});
    }
    document.edges.push_back({checked_vertex(edge.source, vertex_count), checked_vertex(edge.target, vertex_count)});
    document.lengths.push_back(edge.length.value_or(host::kMissing));
  }
  document.directed.resize(edges.size());
  if (std::ranges::none_of(document.lengths, [](double length) { return length > 0; })) document.lengths = {};
  if (!lengths.empty()) document.edge_attributes.push_back(std::move(lengths));
  return document;
}

std::vector<Point> public_points(std::span<const host::Vec2d> points) {
  std::vector<Point> converted;
  converted.reserve(points.size());
  for (const host::Vec2d& point : points) converted.push_back({point.x, point.y});
  return converted;
}

}  // namespace

Graph::Graph(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
Graph::Graph(std::size_t vertex_count, std::span<const Edge> edges)
    : Graph(GraphAccess::wrap(document_of(vertex_count, edges))) {}

std::size_t Graph::vertex_count() const { return data_->document.size(); }
std::string Graph::id(std::size_t vertex) const {
  return std::string(data_->document.ids[checked_vertex(vertex, vertex_count())]);
}
std::vector<std::string> Graph::notices() const { return data_->document.notices; }

std::vector<Edge> Graph::edges() const {
  const host::Document& document = data_->document;
  std::vector<Edge> list;
  list.reserve(document.edges.size());
  for (std::size_t e = 0; e < document.edges.size(); ++e) {
    const bool has_length = !document.lengths.empty() && !std::isnan(document.lengths[e]);
    list.push_back(
        {document.edges[e].u, document.edges[e].v, has_length ? std::optional(document.lengths[e]) : std::nullopt});
  }
  return list;
}

host::Drawing internal_drawing(const Graph& graph, const Drawing& drawing) {
  const auto& [document, simple] = GraphAccess::data(graph);
  if (drawing.positions.size() != simple.size())
    throw Error(fmt::format("the drawing has {} positions for {} vertices", drawing.positions.size(), simple.size()));
  host::Drawing converted;
  for (const Point& point : drawing.positions) converted.positions.push_back(checked_point(point));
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

Drawing layout(const Graph& graph, const Options& options, const Progress& progress, std::span<const Placement> start) {
  host::validate(options);
  const host::Document& document = GraphAccess::data(graph).document;
  const host::Graph& simple = GraphAccess::data(graph).graph;
  host::Constraints constraints = host::own_constraints(document, document.starts_from_positions);
  for (const Placement& placement : start)
    constraints.place(simple.size(), checked_vertex(placement.vertex, simple.size()), checked_point(placement.position),
                      placement.pinned);
  host::Observer observer;
  if (progress)
    observer.progress = [&](std::string_view stage, double fraction) { return progress(std::string(stage), fraction); };
  const host::LayoutResult result =
      host::lay_out(*host::choose_backend(simple, options).backend, simple, constraints, options, observer);
  Drawing drawing{public_points(result.drawing.positions), {}, !result.cut_short};
  for (std::size_t e = 0; e < document.edges.size() && options.bends > 0; ++e)
    drawing.bends.push_back(public_points(result.drawing.bends_of(simple, document.edges[e])));
  return drawing;
}

Point solve_mma(Point vertex, std::span<const Point> neighbours, double radius, int grid) {
  host::validate({.grid = grid});
  if (!(radius >= 0 && radius <= 1e100)) throw Error("the radius must be from 0 to 1e100");
  host::Positions positions{checked_point(vertex)};
  std::vector<host::Edge> edges;
  for (const Point& neighbour : neighbours) {
    edges.push_back({0, static_cast<host::Vertex>(positions.size())});
    positions.push_back(checked_point(neighbour));
  }
  const host::Graph star = host::build_graph(static_cast<host::Vertex>(positions.size()), edges);
  const host::Vec2d best = host::mma_step(*kernels::make_cpu_backend(), star, positions, radius, grid)[0];
  return {best.x, best.y};
}

Metrics measure(const Graph& graph, const Drawing& drawing) {
  return host::measure(GraphAccess::data(graph).graph, internal_drawing(graph, drawing));
}

std::string version() { return ISOGON_VERSION; }

}  // namespace isogon
