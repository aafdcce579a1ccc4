#include "host/lengths/edge_sets.h"

#include <numeric>
#include <unordered_map>

#include "host/graph/search_forest.h"
#include "kernels/core/random.h"
#include "kernels/mma/displacement.h"

namespace isogon::host {
namespace {

/// Union-find over arcs. Two arcs are joined when they are parallel and point the same way.
class ParallelArcs {
 public:
  explicit ParallelArcs(const Graph& graph) : graph_(graph), leaders_(graph.targets.size()) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
  }

  Index leader_of(Vertex from, Vertex to) {
    Index arc = graph_.arc(from, to);
    while (leaders_[arc] != arc) arc = leaders_[arc] = leaders_[leaders_[arc]];
    return arc;
  }
  void join(const Edge& a, const Edge& b) {
    unite(leader_of(a.u, a.v), leader_of(b.u, b.v));
    unite(leader_of(a.v, a.u), leader_of(b.v, b.u));
  }

 private:
  void unite(Index a, Index b) { leaders_[std::max(a, b)] = std::min(a, b); }

  const Graph& graph_;
  std::vector<Index> leaders_;
};

class SetFinder {
 public:
  SetFinder(const Graph& graph, const Positions& positions)
      : graph_(graph),
        positions_(positions),
        forest_(centred_forest(graph, std::vector<std::uint8_t>(graph.size()))),
        blocks_(forest_.blocks()),
        parallel_(graph) {}

  EdgeSets find() {
    for (Vertex v = 0; v < graph_.size(); ++v)
      if (graph_.degree(v) <= kernels::kMaxPairwiseDegree) join_boxes_at(v);
    join_named_splits();
    const std::vector<bool> is_rigid = find_rigid_blocks();
    EdgeSets sets{std::vector<std::uint32_t>(graph_.targets.size()), {}, std::vector<bool>(graph_.targets.size())};
    std::vector<std::uint32_t> of_blocks(graph_.size(), kNoVertex);
    std::vector<std::uint32_t> of_leaders(graph_.targets.size(), kNoVertex);
    graph_.for_each_edge([&](Vertex u, Vertex v, Index arc) {
      using enum EdgeSets::Kind;
      const Index forward = parallel_.leader_of(u, v);
      const Index backward = parallel_.leader_of(v, u);
      const EdgeSets::Kind kind = is_bridge(u, v) ? bridge : (is_rigid[block_of(u, v)] ? rigid : split);
      std::uint32_t& set = kind == split ? of_leaders[std::min(forward, backward)] : of_blocks[block_of(u, v)];
      if (set == kNoVertex) {
        set = static_cast<std::uint32_t>(sets.kinds.size());
        sets.kinds.push_back(kind);
      }
      sets.of_arcs[arc] = sets.of_arcs[graph_.arc(v, u)] = set;
      sets.is_forward[forward < backward ? arc : graph_.arc(v, u)] = true;
    });
    return sets;
  }

 private:
  /// A block is named by the first vertex that the search reached in it.
  Vertex block_of(Vertex u, Vertex v) const { return blocks_[forest_.places[u] > forest_.places[v] ? u : v]; }
  bool is_bridge(Vertex u, Vertex v) const { return forest_.lows[block_of(u, v)] == forest_.places[block_of(u, v)]; }

  bool are_equally_long(const Edge& a, const Edge& b) const {
    constexpr double kRoundingOfLengths = 1e-3;
    return std::abs(graph_.length(graph_.arc(a.u, a.v)) / graph_.length(graph_.arc(b.u, b.v)) - 1) < kRoundingOfLengths;
  }
  Vec2d drawn(const Edge& edge) const { return positions_[edge.v] - positions_[edge.u]; }

  bool are_opposite_sides(const Edge& a, const Edge& b) const {
    if (!are_equally_long(a, b)) return false;
    if (graph_.splits.empty()) return dot(drawn(a), drawn(b)) > 0;
    return graph_.splits[graph_.arc(a.u, a.v)] == graph_.splits[graph_.arc(b.u, b.v)];
  }

  /// The cycles of four edges through `a`: to `b`, to `c`, to `d` and back.
  void join_boxes_at(Vertex a) {
    for (const Vertex b : graph_.neighbours(a)) {
      if (graph_.degree(b) > kernels::kMaxPairwiseDegree || is_bridge(a, b)) continue;
      for (const Vertex c : graph_.neighbours(b)) {
        for (const Vertex d : graph_.neighbours(a)) {
          if (c == a || d == b || d == c || graph_.targets[graph_.arc(d, c)] != c) continue;
          if (!are_opposite_sides({a, b}, {d, c})) continue;
          if (!are_equally_long({a, d}, {b, c})) continue;
          parallel_.join({a, b}, {d, c});
          parallel_.join({a, d}, {b, c});
        }
      }
    }
  }

  /// Edges of one split that no box joins, as in a cycle of six.
  void join_named_splits() {
    std::unordered_map<std::uint64_t, Edge> firsts;
    graph_.for_each_edge([&](Vertex u, Vertex v, Index arc) {
      if (graph_.splits.empty() || graph_.splits[arc] == 0) return;
      const std::uint64_t key = (std::uint64_t{block_of(u, v)} << 32U) | graph_.splits[arc];
      const Edge first = firsts.emplace(key, Edge{u, v}).first->second;
      const Index leader = parallel_.leader_of(first.u, first.v);
      if (leader != parallel_.leader_of(u, v) && leader != parallel_.leader_of(v, u) && are_equally_long(first, {u, v}))
        parallel_.join(first, dot(drawn(first), drawn({u, v})) > 0 ? Edge{u, v} : Edge{v, u});
    });
  }

  /// Parallel arcs can turn freely only if every cycle crosses them as often one way as the other. With a random number
  /// for each direction, such a cycle sums to zero and any other almost surely does not.
  std::vector<bool> find_rigid_blocks() {
    const auto number_of = [&](Vertex from, Vertex to) {
      return kernels::mix(0, parallel_.leader_of(from, to)) - kernels::mix(0, parallel_.leader_of(to, from));
    };
    std::vector<std::uint64_t> sums(graph_.size());
    for (const Vertex v : forest_.order)
      if (const Vertex parent = forest_.parents[v]; parent != kNoVertex) sums[v] = sums[parent] + number_of(parent, v);
    std::vector<bool> is_rigid(graph_.size());
    graph_.for_each_edge([&](Vertex u, Vertex v, Index /*arc*/) {
      if (sums[v] - sums[u] != number_of(u, v) || number_of(u, v) == 0) is_rigid[block_of(u, v)] = true;
    });
    return is_rigid;
  }

  const Graph& graph_;
  const Positions& positions_;
  SearchForest forest_;
  std::vector<Vertex> blocks_;  ///< Of the edge to each vertex from its parent.
  ParallelArcs parallel_;
};

}  // namespace

EdgeSets find_edge_sets(const Graph& graph, const Positions& positions) { return SetFinder(graph, positions).find(); }

Positions with_exact_splits(const Graph& graph, const EdgeSets& sets, std::span<const std::uint8_t> fixed,
                            const Positions& positions) {
  struct Sums {
    Vec2d drawn{0, 0};
    double wanted = 0;
    double count = 0;
  };
  if (!sets.has(EdgeSets::Kind::split)) return positions;
  std::vector<Sums> sums(sets.kinds.size());
  const auto sign_of = [&](Index arc) { return sets.is_forward[arc] ? 1.0 : -1.0; };
  graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
    Sums& sum = sums[sets.of_arcs[arc]];
    sum = {sum.drawn + (positions[v] - positions[u]) * sign_of(arc), sum.wanted + graph.length(arc), sum.count + 1};
  });
  const SearchForest forest = centred_forest(graph, fixed);
  Positions exact = positions;
  bool is_held = false;
  for (const Vertex v : forest.order) {
    const Vertex parent = forest.parents[v];
    if (parent == kNoVertex) {
      const auto component = std::span(forest.order).subspan(forest.places[v], forest.sizes[v]);
      is_held = std::ranges::count_if(component, [&](Vertex u) { return fixed[u] != 0; }) > 1;
    }
    if (parent == kNoVertex || is_held) continue;
    const Index arc = graph.arc(parent, v);
    const Sums& sum = sums[sets.of_arcs[arc]];
    const Vec2d direction = norm(sum.drawn) > 0 ? sum.drawn * (1 / norm(sum.drawn)) : Vec2d{1, 0};
    exact[v] = exact[parent] + (sets.kind_of(arc) == EdgeSets::Kind::rigid
                                    ? positions[v] - positions[parent]
                                    : direction * (sign_of(arc) * sum.wanted / sum.count));
  }
  return exact;
}

}  // namespace isogon::host
