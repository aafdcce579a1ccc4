#include "host/pipeline/plane_drawing.h"

#include "host/geometry/orientation.h"
#include "host/geometry/segment_tree.h"
#include "host/graph/derived.h"
#include "host/graph/parallel.h"
#include "host/pipeline/packing.h"
#include "host/plane/choose_embedding.h"
#include "host/plane/hanging_trees.h"
#include "host/plane/planarity.h"
#include "host/plane/plane_layout.h"
#include "isogon/error.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::host {
namespace {

/// Calls `draw(component, backend, keep_going)`. The large ones, which come first, go one by one on the run's back end.
/// The rest go side by side on the CPU, which gives the same bytes.
template <class Draw>
void draw_each(Run& run, const Problem& problem, std::span<const Vertex> components, const Draw& draw) {
  constexpr Vertex kLarge = 2000;
  for (; !components.empty() && problem.size_of(components[0]) >= kLarge; components = components.subspan(1))
    draw(components[0], run.backend(), [&] { return run.keep_going(); });
  constexpr std::size_t kBetweenPolls = 256;
  for (std::size_t first = 0; first < components.size(); first += kBetweenPolls) {
    const bool goes_on = run.keep_going();
    const auto draw_small = [&](std::size_t i) {
      const ThreadLimit one_thread(1);
      draw(components[first + i], *kernels::make_cpu_backend(), [&] { return goes_on; });
    };
    parallel_for(std::min(kBetweenPolls, components.size() - first), draw_small, 1);
  }
}

}  // namespace

bool must_be_plane(const Problem& problem, Vertex component, const Options& options) {
  constexpr Vertex kLargestByDefault = 100;
  if (!options.plane && (options.preset == Preset::paper || problem.anchored[component] || problem.graph.has_lengths()))
    return false;
  if (problem.is_tree(component)) return true;
  // Communities that were asked for have edges that cross.
  if (!options.plane && problem.is_network[component]) return false;
  const Vertex first = problem.starts[component];
  const Vertex last = problem.starts[component + 1];
  const Index cycles = (problem.graph.begin(last) - problem.graph.begin(first)) / 2 - (last - first) + 1;
  if (!options.plane && cycles > 2 * kLargestByDefault) return false;
  const Graph part = slice(problem.graph, first, last);
  return (options.plane || part.size() - HangingTrees(part).vertices <= kLargestByDefault) && is_planar(part);
}

void check_start_is_plane(const Problem& problem) {
  if (std::ranges::count(problem.pinned, 1) > 0)
    throw Error("a plane drawing cannot be promised with pins; leave out --plane or the pins");
  Vertex placed = 0;
  std::vector<Edge> edges;
  for (Vertex c = 0; c < problem.component_count(); ++c) placed += problem.anchored[c] ? problem.size_of(c) : 0;
  if (std::ranges::count_if(problem.known, is_known) < placed)
    throw Error("a plane drawing needs a start for all of a component or for none; leave out --plane, or --init none");
  problem.graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
    if (placed > 0 && is_known(problem.known[u])) edges.push_back({u, v});
  });
  Positions start = problem.known;
  std::ranges::replace_if(start, std::not_fn(is_known), Vec2d{0, 0});
  if (placed > 0 && !is_plane(subgraph(problem.graph, edges), start))
    throw Error("the start has crossings, so it cannot be kept in a plane drawing; leave out --plane, or --init none");
}

void draw_plane_trees(Run& run, const Problem& problem, const std::vector<Vertex>& components, double effort,
                      Positions& positions) {
  draw_each(run, problem, components, [&](Vertex c, kernels::Backend& backend, const std::function<bool()>& goes_on) {
    const Graph tree = with_lengths_of_weights(slice(problem.graph, problem.starts[c], problem.starts[c + 1]));
    std::ranges::copy(plane_layout(backend, tree, tree_embedding(tree), effort, goes_on),
                      positions.begin() + problem.starts[c]);
  });
}

bool remove_crossings(Run& run, const Problem& problem, const Graph& graph, double effort, bool are_trees_plane) {
  std::vector<Vertex> components;
  for (Vertex c = 0; c < problem.component_count(); ++c)
    if (problem.is_plane[c] != 0 && problem.size_of(c) > 3 && !(are_trees_plane && problem.is_tree(c)))
      components.push_back(c);
  if (components.empty()) return false;
  Positions positions = run.state().positions;
  draw_each(run, problem, components, [&](Vertex c, kernels::Backend& backend, const std::function<bool()>& goes_on) {
    const Graph part = slice(graph, problem.starts[c], problem.starts[c + 1]);
    const std::span<Vec2d> own = std::span(positions).subspan(problem.starts[c], part.size());
    const Positions guide(own.begin(), own.end());
    if (is_plane(part, guide)) return;
    Positions drawn = plane_layout(backend, part, choose_embedding(part, guide), effort, goes_on);
    scale_to_lengths(part, 0, part.size(), drawn);
    align(drawn, guide);
    std::ranges::copy(drawn, own.begin());
  });
  if (positions == run.state().positions) return false;
  pack(problem.component_of_each(), problem.anchored, kWellApart, positions);
  run.state().positions = std::move(positions);
  return true;
}

Obstruction find_obstruction(const Problem& problem) {
  Obstruction obstruction{static_cast<Vertex>(std::ranges::count(problem.is_plane, 0)), {}};
  if (obstruction.components == 0) return obstruction;
  const auto c = std::ranges::find(problem.is_plane, 0) - problem.is_plane.begin();
  for (const Vertex v : kuratowski_vertices(slice(problem.graph, problem.starts[c], problem.starts[c + 1])))
    obstruction.vertices.push_back(problem.input_vertex[problem.starts[c] + v]);
  return obstruction;
}

void check_result_is_plane(const Problem& problem, const Graph& input, const Drawing& drawing) {
  std::vector<std::uint8_t> is_promised(input.size());
  for (Vertex v = 0; const Vertex c : problem.component_of_each())
    is_promised[problem.input_vertex[v++]] = problem.is_plane[c];
  input.for_each_edge([&](Vertex u, Vertex /*v*/, Index /*arc*/) {
    is_promised.resize(is_promised.size() + drawing.bends_per_edge, std::uint8_t{is_promised[u]});
  });
  const Graph graph = subdivided(input, drawing.bends_per_edge);
  std::vector<Edge> edges = graph.edges();
  std::erase_if(edges, [&](const Edge& edge) { return is_promised[edge.u] == 0; });
  if (!is_plane(subgraph(graph, edges), with_bends_as_vertices(input, drawing)))
    throw Error("the plane drawing failed: its lengths or its start differ too much in scale for a double to hold");
}

void fix_leaves_of_large_hubs(const Problem& problem, std::vector<std::uint8_t>& fixed) {
  constexpr Index kLargeHub = 150;
  const Graph& graph = problem.graph;
  for (Vertex c = 0; c < problem.component_count() && !graph.has_lengths(); ++c)
    for (Vertex v = problem.starts[c]; v < problem.starts[c + 1] && problem.is_plane[c] != 0; ++v)
      if (graph.degree(v) == 1 && graph.degree(graph.neighbours(v)[0]) >= kLargeHub) fixed[v] = 1;
}

}  // namespace isogon::host
