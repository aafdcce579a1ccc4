#include "host/plane/hanging_trees.h"

#include <optional>

#include "host/geometry/direction.h"
#include "host/geometry/exact.h"
#include "host/graph/parallel.h"
#include "host/graph/search_forest.h"

namespace isogon::host {
namespace {

/// Every pair of a tree's edges is compared.
constexpr std::size_t kLargestMended = 400;

class HangingTree {
 public:
  HangingTree(const Graph& graph, const std::vector<Vertex>& parents, Vertex root, const Positions& positions)
      : graph_(graph), all_(positions) {
    constexpr std::size_t kUsualSize = 32;
    nodes_.reserve(kUsualSize);
    add(parents, root, 0);
  }

  /// The vertices that moved, and where to.
  std::vector<std::pair<Vertex, Vec2d>> uncross() {
    if (nodes_.size() > kLargestMended) return {};
    for (std::vector<Crossing> found = crossings(); !found.empty();) {
      if (!std::ranges::any_of(found, [&](const Crossing& each) { return mend(each, found.size()); })) break;
      found = crossings();
    }
    std::vector<std::pair<Vertex, Vec2d>> moves;
    for (const Node& node : nodes_)
      if (!(node.at == all_[node.vertex])) moves.emplace_back(node.vertex, node.at);
    return moves;
  }

 private:
  /// In preorder. Each but the first stands for the edge to its parent.
  struct Node {
    Vertex vertex;
    std::size_t parent;
    std::size_t end;
    Vec2d at;
  };
  using Crossing = std::pair<std::size_t, std::size_t>;

  void add(const std::vector<Vertex>& parents, Vertex v, std::size_t parent) {
    const std::size_t own = nodes_.size();
    nodes_.push_back({v, parent, 0, all_[v]});
    for (const Vertex u : graph_.neighbours(v))
      if (parents[u] == v && nodes_.size() <= kLargestMended) add(parents, u, own);
    nodes_[own].end = nodes_.size();
  }

  std::vector<Crossing> crossings() const {
    std::vector<Crossing> found;
    for (std::size_t b = 3; b < nodes_.size(); ++b) {
      const Node& second = nodes_[b];
      for (std::size_t a = 1; a < b; ++a)
        if (second.parent != a && second.parent != nodes_[a].parent &&
            cross_exactly(nodes_[a].at, nodes_[nodes_[a].parent].at, second.at, nodes_[second.parent].at))
          found.emplace_back(a, b);
    }
    return found;
  }

  /// The cosine of the narrowest angle that a node's edge makes at its parent.
  double tightness(std::size_t branch) const {
    const Node& pivot = nodes_[nodes_[branch].parent];
    const Vec2d own = nodes_[branch].at - pivot.at;
    double most = -1;
    const auto compare = [&](const Vec2d& end) {
      most = std::max(most, dot(own, end - pivot.at) / (norm(own) * norm(end - pivot.at)));
    };
    for (const Vertex u : graph_.neighbours(pivot.vertex)) {
      const auto other = std::ranges::find(nodes_, u, &Node::vertex);
      if (u != nodes_[branch].vertex) compare(other != nodes_.end() ? other->at : all_[u]);
    }
    return most;
  }

  /// The gentlest change that leaves fewer crossings, and no needle.
  bool mend(const Crossing& crossing, std::size_t count) {
    constexpr double kNeedle = 0.9;
    constexpr int kMostTries = 2000;
    const auto [a, b] = crossing;
    for (const double scale : {1.0, 0.7, 0.45}) {
      for (const double degrees : {0, 15, -15, 30, -30, 50, -50, 80, -80}) {
        for (const std::size_t branch : {b, a, nodes_[b].parent, nodes_[a].parent}) {
          if (branch == 0 || ++tries_ > kMostTries) continue;
          const std::vector<Node> before = nodes_;
          const double allowed = std::max(tightness(branch), kNeedle);
          const Vec2d pivot = nodes_[nodes_[branch].parent].at;
          for (std::size_t i = branch; i < nodes_[branch].end; ++i)
            nodes_[i].at = pivot + times(nodes_[i].at - pivot, direction_at(degrees / 360) * scale);
          if (tightness(branch) <= allowed && crossings().size() < count) return true;
          nodes_ = before;
        }
      }
    }
    return false;
  }

  const Graph& graph_;
  const Positions& all_;
  std::vector<Node> nodes_;
  int tries_ = 0;
};

}  // namespace

void uncross_hanging_trees(const Graph& graph, Positions& positions) {
  const std::vector<Vertex> parents = HangingTrees(graph).parents;
  const auto moves = parallel_gather<std::pair<Vertex, Vec2d>>(graph.size(), [&](Index i, auto& found) {
    const auto root = static_cast<Vertex>(i);
    const auto has_branch = [&](Vertex u) { return parents[u] == root && graph.degree(u) > 1; };
    if (parents[root] != kNoVertex || std::ranges::none_of(graph.neighbours(root), has_branch)) return;
    for (const auto& move : HangingTree(graph, parents, root, positions).uncross()) found.push_back(move);
  });
  for (const auto& [v, at] : moves) positions[v] = at;
}

}  // namespace isogon::host
