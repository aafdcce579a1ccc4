#include "host/angle/edge_index.h"

#include "host/stage/wide_tree.h"

namespace isogon::host {
namespace {

constexpr double kLongEdge = 3;  ///< In mean lengths.

double mean_length(const std::vector<Edge>& edges, const Positions& positions) {
  const double total =
      sum_over(0, std::ssize(edges), [&](Index e) { return norm(positions[edges[e].u] - positions[edges[e].v]); });
  return total / static_cast<double>(std::max<std::size_t>(edges.size(), 1));
}

}  // namespace

EdgeIndex::EdgeIndex(kernels::Backend& backend, const std::vector<Edge>& edges, const Positions& start)
    : backend_(backend),
      curve_(bounds_of(start).curve(std::ssize(edges))),
      long_edge_(kLongEdge * mean_length(edges, start)),
      tree_(plan_wide_tree<kernels::EdgeTree>(std::ssize(edges))),
      edges_(backend, edges),
      order_(backend, std::ssize(edges)),
      sorted_(backend, std::ssize(edges)),
      nodes_(backend, tree_.starts[tree_.levels - 1] + 1) {
  tree_.edges = sorted_.data();
  tree_.nodes = nodes_.data();
}

void EdgeIndex::sort(const Vec2d* positions) {
  if (edges_.size() == 0) return;
  // The boxes are about to be refitted, so their memory can hold the keys meanwhile.
  static_assert(sizeof(kernels::BoxNode) >= kernels::kGroupLanes * sizeof(std::uint64_t));
  auto* keys = reinterpret_cast<std::uint64_t*>(nodes_.data());
  backend_.launch(edges_.size(), kernels::EdgeKeys{edges_.data(), positions, curve_, long_edge_, keys, order_.data()});
  backend_.sort_by_key(keys, order_.data(), edges_.size(), 2 * curve_.bits + 1);
  backend_.launch(edges_.size(), kernels::ReorderEdges{edges_.data(), order_.data(), sorted_.data()});
}

void EdgeIndex::refit(const Vec2d* positions, const Vec2d* proposals, const Shape* shapes) {
  backend_.launch(nodes_in_level(tree_, 0) * kernels::kGroupLanes,
                  kernels::FitLeafBoxes{sorted_.data(), sorted_.size(), positions, proposals, shapes, nodes_.data()});
  for (int level = 1; level < tree_.levels; ++level) {
    backend_.launch(nodes_in_level(tree_, level) * kernels::kGroupLanes,
                    kernels::FitInnerBoxes{nodes_.data() + tree_.starts[level - 1], nodes_in_level(tree_, level - 1),
                                           nodes_.data() + tree_.starts[level]});
  }
}

}  // namespace isogon::host
