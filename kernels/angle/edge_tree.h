// A bounding-box tree over the edges, sixteen children to a node, so that a group of lanes tests a node at once.
#pragma once

#include "kernels/core/box.h"
#include "kernels/core/graph_view.h"
#include "kernels/core/hilbert.h"

namespace isogon::kernels {

struct BoxNode {
  float low_x[kGroupLanes], low_y[kGroupLanes], high_x[kGroupLanes], high_y[kGroupLanes];

  ISOGON_HD void set(Index child, const Box& box) {
    low_x[child] = box.low.x;
    low_y[child] = box.low.y;
    high_x[child] = box.high.x;
    high_y[child] = box.high.y;
  }
};

inline constexpr int kMaxBoxLevels = 8;

/// Rounding to float is monotone, so boxes that overlap in doubles still do here.
struct EdgeTree {
  const Edge* edges;  ///< In the order of the leaves.
  const BoxNode* nodes;
  int levels;
  Index starts[kMaxBoxLevels];

  /// Calls `visit` with each edge whose box meets `box`. Gives up, returning false, after `budget` edges and nodes.
  template <class Lanes, class Visit>
  ISOGON_HD bool search(Lanes lanes, const Box& box, int budget, Visit&& visit) const {
    Walk walk{levels - 1, budget};
    for (Hits hits{}; next_hits(lanes, box, walk, hits);) visit_each(hits, visit);
    return walk.budget >= 0;
  }

  /// The same, for a caller that has no use for a part of the edges. It looks far ahead before it visits any, so most
  /// searches that give up have visited none.
  template <class Lanes, class Visit>
  ISOGON_HD bool search_all(Lanes lanes, const Box& box, int budget, Visit&& visit) const {
    constexpr int kLeavesAhead = 32;
    Walk walk{levels - 1, budget};
    Hits ahead[kLeavesAhead];
    for (int count = kLeavesAhead; count == kLeavesAhead;) {
      for (count = 0; count < kLeavesAhead && next_hits(lanes, box, walk, ahead[count]);) ++count;
      if (walk.budget < 0) return false;
      for (int i = 0; i < count; ++i) visit_each(ahead[i], visit);
    }
    return true;
  }

  struct Hits {
    std::uint32_t leaf;
    std::uint32_t children;  ///< A bit for each.
  };

  /// A depth-first search, at the node to be tested next. It is over when `level` has risen past the root.
  struct Walk {
    ISOGON_HD Walk(int root_level, int whole_budget) : level(root_level), budget(whole_budget) {}
    int level;
    int budget;
    std::uint32_t node = 0;
    std::uint32_t pending[kMaxBoxLevels];
  };

  /// Goes on to the next leaf with edges in the box. False if there is none, or the budget was spent before.
  template <class Lanes>
  ISOGON_HD bool next_hits(Lanes lanes, const Box& box, Walk& walk, Hits& found) const {
    while (walk.level < levels && walk.budget >= 0) {
      const BoxNode& boxes = nodes[starts[walk.level] + walk.node];
      std::uint32_t hits =
          lanes.ballot((lanes.load(boxes.low_x) <= box.high.x) & (lanes.load(boxes.high_x) >= box.low.x) &
                       (lanes.load(boxes.low_y) <= box.high.y) & (lanes.load(boxes.high_y) >= box.low.y));
      found = {walk.node, walk.level == 0 ? hits : 0};
      walk.budget -= 1 + count_bits(found.children);
      for (hits ^= found.children; hits == 0 && ++walk.level < levels; walk.node /= kGroupLanes)
        hits = walk.pending[walk.level];
      if (hits != 0) {
        walk.pending[walk.level--] = hits & (hits - 1);
        walk.node = walk.node * kGroupLanes + lowest_bit(hits);
      }
      if (found.children != 0) return true;
    }
    return false;
  }

  template <class Visit>
  ISOGON_HD void visit_each(const Hits& hits, Visit& visit) const {
    for (std::uint32_t left = hits.children; left != 0; left &= left - 1)
      visit(edges[Index{hits.leaf} * kGroupLanes + lowest_bit(left)]);
  }
};

struct EdgeKeys {
  static constexpr const char* kName = "edge_keys";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 30;
  const Edge* edges;
  const Vec2d* positions;
  HilbertCurve curve;
  double long_edge;  ///< Longer edges are kept apart, where they do not swell the boxes of short ones.
  std::uint64_t* keys;
  std::uint32_t* order;

  ISOGON_HD void operator()(Index e) const {
    const Vec2d a = positions[edges[e].u];
    const Vec2d b = positions[edges[e].v];
    const std::uint64_t is_long = norm2(b - a) > long_edge * long_edge ? 1 : 0;
    keys[e] = (is_long << (2 * curve.bits)) | curve.key((a + b) * 0.5);
    order[e] = static_cast<std::uint32_t>(e);
  }
};

struct ReorderEdges {
  static constexpr const char* kName = "reorder_edges";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 3;
  const Edge* edges;
  const std::uint32_t* order;
  Edge* sorted;

  ISOGON_HD void operator()(Index e) const { sorted[e] = edges[order[e]]; }
};

/// Bounds each edge both where it is and where it is proposed to be.
struct FitLeafBoxes {
  static constexpr const char* kName = "fit_leaf_boxes";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 5;
  const Edge* edges;
  Index edge_count;
  const Vec2d* positions;
  const Vec2d* proposals;  ///< May be null.
  const Shape* shapes;     ///< Null, or for each vertex.
  BoxNode* leaves;

  ISOGON_HD void operator()(Index e) const {
    Box box;
    if (e < edge_count) {
      box.add(narrow(positions[edges[e].u]));
      box.add(narrow(positions[edges[e].v]));
      if (shapes != nullptr) {
        box.add(narrow(positions[edges[e].u]), shapes[edges[e].u]);
        box.add(narrow(positions[edges[e].v]), shapes[edges[e].v]);
      }
      if (proposals != nullptr) {
        box.add(narrow(proposals[edges[e].u]));
        box.add(narrow(proposals[edges[e].v]));
      }
    }
    leaves[e / kGroupLanes].set(e % kGroupLanes, box);
  }
};

struct FitInnerBoxes {
  static constexpr const char* kName = "fit_inner_boxes";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 15;
  const BoxNode* children;
  Index child_count;
  BoxNode* parents;

  template <class Lanes>
  ISOGON_HD void operator()(Index child, Lanes lanes) const {
    Box box;
    if (child < child_count) {
      const BoxNode& node = children[child];
      box.low = {lanes.lowest(lanes.load(node.low_x)), lanes.lowest(lanes.load(node.low_y))};
      box.high = {-lanes.lowest(-lanes.load(node.high_x)), -lanes.lowest(-lanes.load(node.high_y))};
    }
    if (lanes.leader()) parents[child / kGroupLanes].set(child % kGroupLanes, box);
  }
};

}  // namespace isogon::kernels
