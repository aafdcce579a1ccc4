#include <numeric>

#include "io/picture/map.h"

namespace isogon::io {

/// Kruskal's method, over lengths that are only sorted to within a factor of two.
MapEdges::MapEdges(const Scene& scene)
    : scene_(scene),
      communities_(scene.product.communities->of_vertices),
      side_(scene.side),
      lifelines_(scene.product.graph.targets.size()) {
  constexpr double kFirstLimit = 0.008;  // Of the side.
  const host::Graph& graph = scene.product.graph;
  const host::Positions& positions = scene.product.drawing.positions;
  std::vector<Vertex> parents(graph.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](Vertex v) {
    while (parents[v] != v) v = parents[v] = parents[parents[v]];
    return v;
  };
  double limit = kFirstLimit * side_ / scene.scale;
  const auto is_settled = [&](const Edge& edge) {
    const Vertex one = root_of(edge.u);
    const Vertex other = root_of(edge.v);
    if (one == other) return true;
    if (norm2(positions[edge.u] - positions[edge.v]) > limit * limit) return false;
    parents[std::max(one, other)] = std::min(one, other);
    lifelines_[graph.arc(edge.u, edge.v)] = true;
    return true;
  };
  std::vector<Edge> left;
  graph.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
    if (!is_settled({u, v})) left.push_back({u, v});
  });
  while (!left.empty()) {
    limit *= 2;
    std::erase_if(left, is_settled);
  }
}

double MapEdges::ink(Vertex u, Vertex v, Index arc) const {
  constexpr double kHalvingLength = 0.03;  // Of the side.
  constexpr double kFaintest = 0.12;
  constexpr double kLightest = 0.3;
  constexpr double kHeaviest = 2;
  const Product& product = scene_.product;
  const double length =
      norm(product.drawing.positions[u] - product.drawing.positions[v]) * scene_.scale / (kHalvingLength * side_);
  const double weight = product.graph.weights.empty()
                            ? 1
                            : std::clamp<double>(std::sqrt(std::abs(product.graph.weights[arc])), kLightest, kHeaviest);
  return weight * std::max(1 / (1 + length * std::sqrt(length)), kFaintest);
}

}  // namespace isogon::io
