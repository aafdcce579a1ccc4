#include "host/lengths/flatness.h"

#include <unordered_map>

#include "host/geometry/ratio_spread.h"
#include "host/graph/parallel.h"
#include "host/lengths/unfold.h"
#include "host/stage/thresholds.h"
#include "kernels/core/random.h"
#include "kernels/cpu/cpu_backend.h"

namespace isogon::host {
namespace {

/// The vertices that are the fewest hops from one, and the edges of positive length among them.
Graph piece_around(const Graph& graph, Vertex centre) {
  constexpr std::size_t kMostVertices = 400;
  std::vector<Vertex> members{centre};
  std::unordered_map<Vertex, Vertex> numbers{{centre, 0}};
  std::vector<Edge> edges;
  std::vector<double> lengths;
  for (Vertex u = 0; u < members.size(); ++u) {
    for (Index arc = graph.begin(members[u]); arc < graph.end(members[u]); ++arc) {
      if (graph.lengths[arc] == 0) continue;
      if (members.size() < kMostVertices && numbers.emplace(graph.targets[arc], members.size()).second)
        members.push_back(graph.targets[arc]);
      if (const auto found = numbers.find(graph.targets[arc]); found != numbers.end() && found->second > u) {
        edges.push_back({u, found->second});
        lengths.push_back(graph.lengths[arc]);
      }
    }
  }
  return build_graph(static_cast<Vertex>(members.size()), edges, lengths);
}

bool cannot_be_met(const Graph& piece) {
  constexpr Vertex kFewestVertices = 50;
  constexpr double kEffort = 0.2;
  constexpr double kMostError = 0.15;  // The root mean square, as a share of each length.
  // With under two edges a vertex, a drawing has more freedom than there are lengths to meet.
  if (piece.size() < kFewestVertices || piece.edge_count() < 2 * Index{piece.size()}) return false;
  const ThreadLimit one_thread(1);
  const std::unique_ptr<kernels::Backend> cpu = kernels::make_cpu_backend();
  Run run(*cpu);
  const Positions positions = unfold(run, piece, kEffort, 1);
  RatioSpread ratios;
  piece.for_each_edge(
      [&](Vertex u, Vertex v, Index arc) { ratios.add(norm(positions[u] - positions[v]) / piece.length(arc)); });
  return ratios.mean_square_error() > kMostError * kMostError;
}

}  // namespace

bool is_far_from_flat(const Graph& graph) {
  constexpr int kPieces = 3;
  constexpr Index kLeastMeanDegree = 5;  // Roads, pipes and power lines have less, and their lengths are meant.
  const Index size = graph.size();
  if (!graph.has_lengths() || 2 * graph.edge_count() < kLeastMeanDegree * size ||
      graph.edge_count() * kCrowdedPairsAnEdge >= size * size / 2)
    return false;
  int unmet = 0;
  for (int piece = 0; piece < kPieces; ++piece)
    unmet += cannot_be_met(piece_around(graph, graph.targets[kernels::mix(0, piece) % graph.targets.size()])) ? 1 : 0;
  return 2 * unmet > kPieces;
}

}  // namespace isogon::host
