#pragma once

#include <cmath>
#include <limits>
#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "kernels/core/graph_view.h"
#include "kernels/core/shape.h"
#include "kernels/cpu/huge_pages.h"

namespace isogon::host {

using kernels::Edge;
using kernels::Index;
using kernels::large_vector;
using kernels::Shape;
using kernels::Vec2d;
using kernels::Vertex;
using Group = std::uint32_t;
using Positions = std::vector<Vec2d>;

inline constexpr Vertex kNoVertex = std::numeric_limits<Vertex>::max();
inline constexpr Index kMaxVertices = 2'000'000'000;
inline constexpr Index kMaxEdges = 4'000'000'000;
inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
inline constexpr Vec2d kNowhere{kMissing, kMissing};
inline bool is_finite(const Vec2d& position) { return std::isfinite(position.x) && std::isfinite(position.y); }
inline bool is_known(const Vec2d& position) { return !std::isnan(position.x); }

/// A simple undirected graph in compressed sparse rows, each row sorted.
struct Graph {
  std::vector<Index> offsets{0};
  std::vector<Vertex> targets;
  std::vector<float> lengths;  ///< One an arc, in multiples of `unit`; empty where none are given.
  double unit = 1;
  std::vector<std::uint32_t> splits =
      {};  ///< One an arc, from 1, where a file says which split each edge is of; else empty.
  std::vector<float> weights =
      {};  ///< One an arc, with a mean magnitude of 1, where edges pull or push by weight; else empty.
  std::vector<Shape> shapes = {};  ///< One a vertex, where they have sizes; else empty.

  std::vector<Group> groups = {};  ///< One a vertex, where some are in groups: its innermost. Else empty.
  std::shared_ptr<const std::vector<Group>> group_parents = {};  ///< As in Grouping.
  /// One an arc, where there is a flow: 1 if it is to point along it, -1 if against, and 0 if it is free. Those of 1
  /// form no cycle.
  std::vector<std::int8_t> descents = {};
  Vec2d flow{0, 0};  ///< A unit vector along an axis, if there is a flow.

  /// The arrays with a value for each vertex, and for each arc. An empty one is not in use. Every graph that is made
  /// from another gets all that are listed here (see derived.h).
  static constexpr std::tuple kVertexData{&Graph::shapes, &Graph::groups};
  static constexpr std::tuple kArcData{&Graph::lengths, &Graph::splits, &Graph::weights, &Graph::descents};

  Vertex size() const { return static_cast<Vertex>(offsets.size() - 1); }
  Index edge_count() const { return offsets.back() / 2; }
  Index begin(Vertex v) const { return offsets[v]; }
  Index end(Vertex v) const { return offsets[v + 1]; }
  Index degree(Vertex v) const { return end(v) - begin(v); }
  std::span<const Vertex> neighbours(Vertex v) const { return {targets.data() + begin(v), targets.data() + end(v)}; }
  bool has_lengths() const { return !lengths.empty(); }
  double length(Index arc) const { return has_lengths() ? lengths[arc] : 1; }
  /// The arc from `u` to its neighbour `v`.
  Index arc(Vertex u, Vertex v) const { return kernels::find_sorted(targets.data(), begin(u), end(u), v); }

  /// With shuffled ids every row is a cache miss. This asks early for those of the vertices that are to be read next.
  /// Unless it is inlined, GCC drops the call as having no effect.
  __attribute__((always_inline)) void prefetch_rows(std::span<const Vertex> coming) const {
    constexpr std::size_t kLead = 8;
    if (coming.size() <= 2 * kLead) return;
    __builtin_prefetch(&offsets[coming[2 * kLead]]);
    __builtin_prefetch(targets.data() + begin(coming[kLead]));
  }

  /// Calls `use(u, v, arc)` once for each edge, with u < v.
  template <class Use>
  void for_each_edge(Use use) const {
    for (Vertex u = 0; u < size(); ++u)
      for (Index at = begin(u); at < end(u); ++at)
        if (u < targets[at]) use(u, targets[at], at);
  }
  std::vector<Edge> edges() const;
};

/// Drops loops and merges repeated edges, keeping the shortest length. `lengths` is empty or has one for each edge;
/// a missing one becomes the median of the positive ones.
Graph build_graph(Vertex vertices, std::span<const Edge> edges, std::span<const double> lengths = {});

/// Gives `graph` a weight for each of the `edges` that it was built from. Those of repeated edges add up, and a missing
/// one is the median. Each is then kept within a factor of 100 of the median, so that no edge lets go or crushes the
/// rest.
void set_weights(Graph& graph, std::span<const Edge> edges, std::span<const double> weights);

/// Springs cannot push, so to them an edge with a negative weight is only a very weak one.
inline float pull_of(float weight) {
  constexpr float kWeakest = 0.01F;
  return weight > 0 ? weight : kWeakest;
}

/// The mean of their magnitudes.
void scale_to_mean_of_one(std::vector<float>& weights);

/// Zero if there are no edges.
double mean_drawn_length(const Graph& graph, const Positions& positions);

}  // namespace isogon::host
