// An implicit Barnes-Hut tree: bodies sorted along a Hilbert curve, and four nodes to a parent. Components lie on top
// of one another, and are sorted apart.
#pragma once

#include "kernels/core/hilbert.h"

namespace isogon::kernels {

inline constexpr float kCoincident = 1e-8F;  ///< The squared distance within which two bodies do not push.

/// Sixteen vertices that follow one another along the curve. The last group is filled with bodies of no charge.
struct BodyGroup {
  /// Where they are, and where they were a step before. The two change roles with each step.
  float x[2][kGroupLanes], y[2][kGroupLanes];
  float charge[kGroupLanes];
  std::uint32_t component[kGroupLanes];
};

struct ChargeNode {
  Vec2f centre;
  float charge;
  float near2;  ///< Within this squared distance a body must look at the children instead.
  std::uint32_t first_component;
  std::uint32_t last_component;
};

inline constexpr int kMaxChargeLevels = 17;

struct ChargeTree {
  BodyGroup* groups;
  Index body_count;
  int now;  ///< Which of a body's two places it is at.
  ChargeNode* nodes;
  int levels;
  /// A node of level 0 has four bodies. The last level has at most four nodes, and no root is kept.
  Index starts[kMaxChargeLevels + 1];

  ISOGON_HD Index size(int level) const { return starts[level + 1] - starts[level]; }
  ISOGON_HD ChargeNode body(Index parent, int child) const {
    const BodyGroup& group = groups[parent >> 2];
    const Index lane = 4 * (parent & 3) + child;
    return {{group.x[now][lane], group.y[now][lane]},
            group.charge[lane],
            kCoincident,
            group.component[lane],
            group.component[lane]};
  }
};

struct BodyKeys {
  static constexpr const char* kName = "body_keys";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 100;
  Index size;
  const Vec2f* positions;
  const std::uint32_t* components;
  HilbertCurve curve;
  std::uint64_t* keys;
  Vertex* order;

  template <class Lanes>
  ISOGON_HD void operator()(Index group, Lanes lanes) const {
    const Index first = group * kLanes;
    const auto along =
        curve.short_key(lanes.points([&](int lane) -> const Vec2f& { return positions[min(first + lane, size - 1)]; }));
    lanes.for_each(along, [&](int lane, std::uint32_t key) {
      const Index v = first + lane;
      if (v >= size) return;
      keys[v] = (std::uint64_t{components[v]} << (2 * curve.bits)) | key;
      order[v] = static_cast<Vertex>(v);
    });
  }
};

struct GatherBodies {
  static constexpr const char* kName = "gather_bodies";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 5;
  ChargeTree tree;
  const Vertex* order;
  const Vec2f* positions;
  const Vec2f* previous;
  const float* charges;
  const std::uint32_t* components;

  ISOGON_HD void operator()(Index body) const {
    const Vertex v = order[min(body, tree.body_count - 1)];
    BodyGroup& group = tree.groups[body / kGroupLanes];
    const Index lane = body % kGroupLanes;
    group.x[tree.now][lane] = positions[v].x;
    group.y[tree.now][lane] = positions[v].y;
    group.x[1 - tree.now][lane] = previous[v].x;
    group.y[1 - tree.now][lane] = previous[v].y;
    group.charge[lane] = body < tree.body_count ? charges[v] : 0;
    group.component[lane] = components[v];
  }
};

/// Fills several levels of the tree, a block for each node of the highest.
struct BuildCharges {
  static constexpr const char* kName = "build_charges";
  static constexpr Team kTeam = Team::block;
  static constexpr int kCost = 2000;
  static constexpr int kMostLevels = 6;
  ChargeTree tree;
  int lowest;
  int highest;
  float opening;  ///< A node's `near2` is this many times its squared radius.

  template <class Block>
  ISOGON_HD void operator()(Index top, Block /*block*/) const {
    for (int level = lowest; level <= highest; ++level) {
      const int shift = 2 * (highest - level);
      const Index last = min((top + 1) << shift, tree.size(level));
      for (Index node = (top << shift) + Block::rank(); node < last; node += Block::size())
        tree.nodes[tree.starts[level] + node] =
            level == 0 ? parent_of(4, [&](int i) { return tree.body(node, i); })
                       : parent_of(static_cast<int>(min(Index{4}, tree.size(level - 1) - 4 * node)),
                                   [&](int i) { return tree.nodes[tree.starts[level - 1] + 4 * node + i]; });
      Block::wait();
    }
  }

  template <class Child>
  ISOGON_HD ChargeNode parent_of(int count, const Child& child) const {
    Vec2f moment{0, 0};
    float charge = 0;
    for (int i = 0; i < count; ++i) {
      moment += (child(i).centre - child(0).centre) * child(i).charge;
      charge += child(i).charge;
    }
    const float share = 1 / charge;
    const Vec2f centre = child(0).centre + moment * share;
    // The radius of gyration: unlike a bounding radius, one stray body does not force a node open.
    float spread2 = 0;
    for (int i = 0; i < count; ++i)
      spread2 += child(i).charge * (opening * norm2(child(i).centre - centre) + child(i).near2);
    return {centre, charge, spread2 * share, child(0).first_component, child(count - 1).last_component};
  }
};

}  // namespace isogon::kernels
