// Barnes-Hut repulsion over an implicit tree: bodies sorted along a Hilbert curve, and four nodes to a parent. A group
// of neighbouring bodies walks the tree together, a lane each. Components lie on top of one another and do not
// interact.
#pragma once

#include "kernels/core/hilbert.h"
#include "kernels/forces/settle.h"

namespace isogon::kernels {

struct ChargeNode {
  Vec2f centre;
  float charge;
  float radius2;
  std::uint32_t first_component;
  std::uint32_t last_component;
};

inline constexpr int kMaxChargeLevels = 18;

struct ChargeTree {
  ChargeNode* nodes;
  int levels;
  Index starts[kMaxChargeLevels + 1];  ///< Level 0 is the bodies. The last has at most four nodes, and no root is kept.

  ISOGON_HD Index size(int level) const { return starts[level + 1] - starts[level]; }
};

struct BodyKeys {
  static constexpr const char* kName = "body_keys";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 30;
  const Vec2f* positions;
  const std::uint32_t* components;
  HilbertCurve curve;
  std::uint64_t* keys;
  Vertex* order;

  ISOGON_HD void operator()(Index v) const {
    keys[v] = (std::uint64_t{components[v]} << (2 * curve.bits)) | curve.key(widen(positions[v]));
    order[v] = static_cast<Vertex>(v);
  }
};

/// Fills several levels of the tree, a block for each node of the highest. Level 1 also gathers the bodies.
struct BuildCharges {
  static constexpr const char* kName = "build_charges";
  static constexpr Team kTeam = Team::block;
  static constexpr int kCost = 2000;
  static constexpr int kMostLevels = 6;
  ChargeTree tree;
  int lowest;
  int highest;
  const Vertex* order;
  const Vec2f* positions;
  const float* charges;
  const std::uint32_t* components;

  template <class Block>
  ISOGON_HD void operator()(Index top, Block /*block*/) const {
    for (int level = lowest; level <= highest; ++level) {
      const int shift = 2 * (highest - level);
      const Index last = min((top + 1) << shift, tree.size(level));
      for (Index node = (top << shift) + Block::rank(); node < last; node += Block::size()) fill(level, node);
      Block::wait();
    }
  }

  ISOGON_HD void fill(int level, Index item) const {
    ChargeNode* children = tree.nodes + tree.starts[level - 1];
    const Index first = 4 * item;
    const Index last = min(first + 4, tree.size(level - 1));
    Vec2f moment{0, 0};
    float charge = 0;
    for (Index i = first; i < last; ++i) {
      if (level == 1) {
        const Vertex v = order[i];
        children[i] = {positions[v], charges[v], 0, components[v], components[v]};
      }
      moment += (children[i].centre - children[first].centre) * children[i].charge;
      charge += children[i].charge;
    }
    const Vec2f centre = children[first].centre + moment * (1 / charge);
    // The radius of gyration: unlike a bounding radius, one stray body does not force a node open.
    float spread2 = 0;
    for (Index i = first; i < last; ++i)
      spread2 += children[i].charge * (norm2(children[i].centre - centre) + children[i].radius2);
    tree.nodes[tree.starts[level] + item] = {centre, charge, spread2 / charge, children[first].first_component,
                                             children[last - 1].last_component};
  }
};

struct Repel {
  static constexpr const char* kName = "repel";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 1000;
  static constexpr float kCoincident = 1e-8F;  ///< A squared distance.
  ChargeTree tree;
  const Vertex* order;
  float decay;    ///< The force falls as distance^-decay.
  float opening;  ///< A node is opened within this many times its squared radius.
  Push* pushes;   ///< For each vertex. If it is null, each takes a step under its push at once.
  Settling settling = {};

  template <class Lanes>
  ISOGON_HD void operator()(Index group, Lanes lanes) const {
    if (tree.nodes[0].first_component == tree.nodes[tree.size(0) - 1].last_component) {
      walk<false>(group, lanes);
    } else {
      walk<true>(group, lanes);
    }
  }

  template <bool SeveralComponents, class Lanes>
  ISOGON_HD void walk(Index group, Lanes lanes) const {
    using Real = typename Lanes::Real;
    const Index first = group * kLanes;
    const Index last = min(first + kLanes, tree.starts[1]) - 1;
    const auto body = [&](int lane) -> const ChargeNode& { return tree.nodes[min(first + lane, last)]; };
    const Vec2<Real> at{lanes.reals([&](int lane) { return body(lane).centre.x; }),
                        lanes.reals([&](int lane) { return body(lane).centre.y; })};
    const auto component = lanes.bits([&](int lane) { return body(lane).first_component; });
    const float exponent = -(decay + 1) / 2;
    Vec2<Real> force{0.0F, 0.0F};
    Real stiffness = 0.0F;
    const auto feel = [&](const ChargeNode& node) {
      const Vec2<Real> away = at - spread<Real>(node.centre);
      const Real distance2 = norm2(away);
      auto felt = distance2 > kCoincident;
      if constexpr (SeveralComponents) felt = felt & (component == node.first_component);
      const Real strength =
          select(felt, rough_power(max(distance2, Real(kCoincident)), exponent) * node.charge, Real(0.0F));
      force += away * strength;
      stiffness = stiffness + strength;
    };

    // Four bits a level say which of the current node's siblings are still to be opened.
    std::uint64_t pending = 1;
    int level = tree.levels;
    Index siblings = 0;
    while (pending != 0) {
      const int climb = lowest_bit(pending) / 4;
      pending >>= 4 * climb;
      siblings = 4 * (((siblings >> (2 * climb)) & ~Index{3}) + lowest_bit(pending));
      pending = (pending & (pending - 1)) << 4U;
      level += climb - 1;
      const ChargeNode* nodes = tree.nodes + tree.starts[level] + siblings;
      const Index count = min(Index{4}, tree.starts[level + 1] - tree.starts[level] - siblings);
      for (Index i = 0; i < count; ++i) {
        const ChargeNode& node = nodes[i];
        if (SeveralComponents && (node.last_component < tree.nodes[first].first_component ||
                                  node.first_component > tree.nodes[last].first_component))
          continue;
        const bool open =
            (level > 0) && ((SeveralComponents && node.first_component != node.last_component) ||
                            lanes.ballot(norm2(at - spread<Real>(node.centre)) < opening * node.radius2) != 0);
        if (open) {
          pending |= std::uint64_t{1} << i;
        } else {
          feel(node);
        }
      }
    }
    lanes.for_each(force.x, force.y, stiffness, [&](int lane, float x, float y, float k) {
      if (first + lane > last) return;
      if (pushes != nullptr) {
        pushes[order[first + lane]] = {{x, y}, k};
      } else {
        settling.step(order[first + lane], {{x, y}, k});
      }
    });
  }
};

}  // namespace isogon::kernels
