#include "host/pipeline/plane_promise.h"

#include "host/geometry/segment_tree.h"
#include "host/plane/planarity.h"
#include "isogon/error.h"

namespace isogon::host {

void check_start_is_plane(const Part& part) {
  const Problem& problem = part.problem;
  if (part.traits.placed == Placed::none) return;
  // A pin on a vertex with no edges, or in a component that is not planar, is in the way of no promise.
  std::vector<Edge> edges;
  for (Vertex c = 0; c < problem.component_count(); ++c) {
    const Traits& traits = part.of_components[c];
    const bool has_pins =
        std::count(&problem.pinned[problem.starts[c]], problem.pinned.data() + problem.starts[c + 1], 1) > 0;
    if (problem.size_of(c) == 1 || (has_pins && traits.planarity == Planarity::unknown)) continue;
    if (has_pins)
      throw Error("a plane drawing cannot be promised with pins that shape it; leave out --plane or the pins");
    if (traits.placed != Placed::all)
      throw Error(
          "a plane drawing needs a start for all of a component or for none; leave out --plane, or --init none");
    for (Vertex v = problem.starts[c]; v < problem.starts[c + 1]; ++v)
      for (const Vertex u : problem.graph.neighbours(v)) edges.push_back({u, v});
  }
  Positions start = problem.known;
  std::ranges::replace_if(start, std::not_fn(is_known), Vec2d{0, 0});
  if (!is_plane(subgraph(problem.graph, edges), start))
    throw Error("the start has crossings, so it cannot be kept in a plane drawing; leave out --plane, or --init none");
}

Obstruction find_obstruction(std::span<const Part> parts) {
  Obstruction obstruction;
  for (const Part& part : parts) {
    const Problem& problem = part.problem;
    for (Vertex c = 0; c < problem.component_count(); ++c) {
      if (part.of_components[c].planarity != Planarity::unknown || obstruction.components++ > 0) continue;
      for (const Vertex v : kuratowski_vertices(problem.component(c)))
        obstruction.vertices.push_back(problem.input_vertex[problem.starts[c] + v]);
    }
  }
  return obstruction;
}

void check_result_is_plane(std::span<const Part> parts, const Graph& input, const Drawing& drawing) {
  std::vector<std::uint8_t> is_promised(input.size());
  for (const Part& part : parts)
    for (Vertex v = 0; const Vertex c : part.problem.component_of_each(part.problem.graph.size()))
      is_promised[part.problem.input_vertex[v++]] = part.of_components[c].planarity != Planarity::unknown ? 1 : 0;
  input.for_each_edge([&](Vertex u, Vertex /*v*/, Index /*arc*/) {
    is_promised.resize(is_promised.size() + drawing.bends_per_edge, std::uint8_t{is_promised[u]});
  });
  const Graph graph = subdivided(input, drawing.bends_per_edge);
  std::vector<Edge> edges = graph.edges();
  std::erase_if(edges, [&](const Edge& edge) { return is_promised[edge.u] == 0; });
  if (!is_plane(subgraph(graph, edges), with_bends_as_vertices(input, drawing)))
    throw Error("the plane drawing failed: its lengths or its start differ too much in scale for a double to hold");
}

}  // namespace isogon::host
