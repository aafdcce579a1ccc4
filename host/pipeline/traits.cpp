#include "host/pipeline/traits.h"

#include "host/confined/flow_layout.h"
#include "host/graph/search_forest.h"
#include "host/pipeline/community_test.h"
#include "host/plane/planarity.h"
#include "host/stage/thresholds.h"
#include "kernels/mma/displacement.h"

namespace isogon::host {
namespace {

Form form_of(Index vertices, Index edges, Index branchings) {
  if (edges < vertices) return branchings <= 1 ? Form::spider : Form::tree;
  if (branchings == 0) return Form::cycle;
  if (kVerticesACycle * (edges - vertices + 1) < vertices) return Form::nearly_a_tree;
  return Form::general;
}

Planarity planarity_of(const Problem& problem, Vertex c, Index cycles, const Options& options) {
  if (cycles == 0) return Planarity::small_core;
  // A planar graph has fewer than two cycles a vertex.
  if (!options.plane && (cycles > Index{2} * kLargestSmallCore || problem.graph.has_lengths()))
    return Planarity::unknown;
  const Graph component = problem.component(c);
  const bool has_small_core = component.size() - HangingTrees(component).vertices <= kLargestSmallCore;
  if (!(has_small_core || options.plane) || !is_planar(component)) return Planarity::unknown;
  return has_small_core ? Planarity::small_core : Planarity::planar;
}

Grouped grouped_of(const Graph& graph, Vertex first, Vertex last) {
  if (graph.groups.empty()) return Grouped::none;
  const Index outside = std::count(graph.groups.begin() + first, graph.groups.begin() + last, 0);
  if (outside == last - first) return Grouped::none;
  return 2 * outside < last - first ? Grouped::most : Grouped::few;
}

bool has_flow(const Graph& graph, Vertex first, Vertex last) {
  return !graph.descents.empty() &&
         std::count(graph.descents.begin() + graph.begin(first), graph.descents.begin() + graph.begin(last), 1) > 0;
}

}  // namespace

Traits traits_of(const Problem& problem, Vertex component, const Options& options) {
  const Graph& graph = problem.graph;
  const Vertex first = problem.starts[component];
  const Vertex last = problem.starts[component + 1];
  const Vertex size = last - first;
  const Index edges = (graph.begin(last) - graph.begin(first)) / 2;
  Index branchings = 0;
  Index largest_degree = 0;
  for (Vertex v = first; v < last; ++v) {
    branchings += graph.degree(v) > 2 ? 1 : 0;
    largest_degree = std::max(largest_degree, graph.degree(v));
  }
  const auto weights = graph.weights.empty() ? std::span<const float>()
                                             : std::span(graph.weights).subspan(graph.begin(first), 2 * edges);
  Traits traits{.vertices = size,
                .edges = edges,
                .has_lengths = graph.has_lengths(),
                .has_weights = std::ranges::adjacent_find(weights, std::not_equal_to()) != weights.end() ||
                               (edges > 0 && !weights.empty() && weights[0] < 0),
                .has_sizes = !problem.shapes.empty(),
                .has_hub = largest_degree > kernels::kMaxPairwiseDegree,
                .is_regular = largest_degree * size == 2 * edges,
                .grouped = grouped_of(graph, first, last),
                .has_flow = has_flow(graph, first, last)};
  // No closed form or planar drawing respects groups or a flow, and groups may join what no edge does.
  if (!traits.is_confined()) {
    traits.form = form_of(size, edges, branchings);
    if (traits.is_crowded() && 2 * edges == Index{size} * (size - 1) && !traits.has_lengths && !traits.has_weights)
      traits.form = Form::clique;
    traits.planarity = planarity_of(problem, component, edges - size + 1, options);
  }
  traits.is_hierarchy = traits.has_flow && traits.grouped == Grouped::none && is_hierarchy(graph, first, last);
  traits.has_communities = options.model == Model::automatic && !traits.has_lengths &&
                           has_communities(graph, first, last, traits.has_sizes || traits.is_confined());
  if (problem.anchored[component])
    traits.placed =
        std::all_of(&problem.known[first], problem.known.data() + last, is_known) ? Placed::all : Placed::some;
  return traits;
}

}  // namespace isogon::host
