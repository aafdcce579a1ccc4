#pragma once

#include "host/geometry/exact.h"
#include "host/graph/bounds.h"

namespace isogon::host {

inline bool share_an_end(const Edge& a, const Edge& b) { return a.u == b.u || a.u == b.v || a.v == b.u || a.v == b.v; }

/// A tree of boxes over the edges of a drawing, in double precision, for exact questions about crossings on the host.
class SegmentTree {
 public:
  /// Reads `positions` for as long as it lives.
  SegmentTree(const Graph& graph, const Positions& positions);

  const std::vector<Edge>& edges() const { return edges_; }

  /// To be called for each edge, by its place in `edges()`, that has moved.
  void refit(Index edge);

  /// Calls `found(other)` for each edge from place `first` on that crosses the segment `from`-`to`, except those that
  /// share an end with `edge`, until it returns false. Returns the work done, in boxes tested.
  template <class Found>
  Index for_each_crossing(const Edge& edge, const Vec2d& from, const Vec2d& to, Index first, Found found) const {
    Bounds box{from, from};
    box.add(to);
    const Vec2d along = to - from;
    Index work = 0;
    for (Index node = 1; node != 0; ++work) {
      const Node& here = nodes_[node];
      bool open = here.box.overlaps(box) && here.end > first && here.common != edge.u && here.common != edge.v;
      if (open) {
        const Vec2d size = here.box.high - here.box.low;
        const double reach = std::abs(along.x) * size.y + std::abs(along.y) * size.x;
        open = std::abs(cross(along, (here.box.low - from) + (here.box.high - from))) <= reach * (1 + 1e-9);
      }
      if (open && node < leaves_) {
        node *= 2;
        continue;
      }
      for (Index e = std::max(first, (node - leaves_) * kLeafSize); open && e < here.end; ++e, ++work) {
        const Edge& other = edges_[e];
        if (share_an_end(other, edge)) continue;
        if (cross_exactly(from, to, positions_[other.u], positions_[other.v]) && !found(other)) return work;
      }
      node = next_after(node);
    }
    return work;
  }

  /// Calls `found(edge)` for at least the edges within `reach` of `v` that are not its own. It returns the new reach.
  template <class Found>
  void for_each_near(Vertex v, double reach, Found found) const {
    const Vec2d at = positions_[v];
    for (Index node = 1; node != 0;) {
      const Node& here = nodes_[node];
      const bool open = here.common != v && here.box.overlaps({at - Vec2d{reach, reach}, at + Vec2d{reach, reach}});
      for (Index e = (node - leaves_) * kLeafSize; open && node >= leaves_ && e < here.end; ++e)
        if (edges_[e].u != v && edges_[e].v != v) reach = found(edges_[e]);
      node = open && node < leaves_ ? 2 * node : next_after(node);
    }
  }

 private:
  static constexpr Index kLeafSize = 4;

  struct Node {
    Bounds box;
    std::uint32_t end = 0;      ///< Just past its last edge.
    Vertex common = kNoVertex;  ///< A vertex on all of its edges, so that a hub's edges do not test one another.
  };

  void fit(Index node);
  /// The node that a depth-first walk comes to after the subtree of `node`, or 0 at the end.
  static Index next_after(Index node) {
    node >>= std::countr_one(static_cast<std::uint64_t>(node));
    return node != 0 ? node + 1 : 0;
  }

  const Graph& graph_;
  const Positions& positions_;
  std::vector<Edge> edges_;
  Index leaves_;
  std::vector<Node> nodes_;  ///< A binary heap, from 1.
};

struct CrossingCount {
  std::int64_t crossings;
  bool exact;
  /// In degrees, over the crossings that were seen, and only if they were asked for.
  double mean_angle = 90;
  double least_angle = 90;
};

/// Exact unless that would take more than `work_limit` box tests; then estimated from a sample of the edges, or of
/// their pairs.
CrossingCount count_crossings(const Graph& graph, const Positions& positions, Index work_limit,
                              bool with_angles = false);

/// Whether two edges cross in `after` that do not in `before`.
bool adds_crossings(const Graph& graph, const Positions& before, const Positions& after);

bool is_plane(const Graph& graph, const Positions& positions);

}  // namespace isogon::host
