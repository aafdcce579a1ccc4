#include "host/pipeline/turning.h"

#include "host/geometry/segment_tree.h"
#include "host/lengths/phylogeny.h"
#include "host/lengths/turn_branches.h"
#include "host/metrics/clearance.h"
#include "host/pipeline/packing.h"

namespace isogon::host {

void turn_at_fixed_lengths(Run& run, const Problem& problem, const Recipe& recipe, const Graph& graph,
                           std::span<const std::uint8_t> fixed, bool is_equal_angle) {
  Snapshot& state = run.state();
  if (!run.keep_going()) return;
  // In a thicket every check is dear, and no turn shows.
  if (!is_equal_angle && count_crossings(graph, state.positions, 0).crossings > graph.edge_count()) return;
  // Room for the angles comes from the gaps, so a forest that ends with tighter ones than it began is tried more
  // warily.
  constexpr double kWariness = 1.75;
  constexpr double kMostWariness = 8;
  state.start_clearance = problem.is_forest() ? measure_clearance(graph, state.positions).p01 : 0;
  for (Turning turning{recipe.turning_iterations, kWariness}; turning.wariness < kMostWariness && run.keep_going();
       turning.wariness *= 2) {
    Positions positions = state.positions;
    if (is_equal_angle) {
      spread_phylogenies(run, graph, problem.starts, problem.sliver, turning, positions);
      pack(problem.component_of_each(), problem.anchored, kWellApart, positions);
    } else {
      turn_branches(run, graph, find_edge_sets(graph, positions), fixed, problem.graph.size(), turning, positions);
    }
    if (!keeps_clearance(state, graph, positions)) continue;
    state.positions = std::move(positions);
    return;
  }
}

void fix_turned_vertices(const Problem& problem, const Options& options, const Positions& positions,
                         std::vector<std::uint8_t>& fixed) {
  using enum EdgeSets::Kind;
  const Graph& graph = problem.graph;
  const bool may_stretch = options.length_tolerance > Options().length_tolerance;
  if (problem.is_forest()) {
    if (!may_stretch) std::ranges::fill(fixed, 1);
    return;
  }
  const EdgeSets sets = find_edge_sets(graph, positions);
  const std::vector<Vertex> components = problem.component_of_each();
  std::vector<bool> is_stretched(problem.component_count(), may_stretch);
  graph.for_each_edge([&](Vertex u, Vertex /*v*/, Index arc) {
    if (sets.kind_of(arc) == rigid) is_stretched[components[u]] = true;
  });
  const Index bends = (std::ssize(fixed) - graph.size()) / graph.edge_count();
  auto next_bend = fixed.begin() + graph.size();
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    if (sets.kind_of(arc) == split || !is_stretched[components[u]]) {
      fixed[u] = fixed[v] = 1;
      std::fill_n(next_bend, bends, 1);
    }
    next_bend += bends;
  });
}

bool keeps_clearance(const Snapshot& state, const Graph& graph, const Positions& positions) {
  constexpr double kRoundingError = 1e-6;
  return state.start_clearance == 0 ||
         measure_clearance(graph, positions).p01 >= (1 - kRoundingError) * state.start_clearance;
}

}  // namespace isogon::host
