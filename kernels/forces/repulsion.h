// Barnes-Hut repulsion over an implicit tree: bodies sorted along a Hilbert curve, and four nodes to a parent. A group
// of neighbouring bodies walks the tree together, a lane each. Components lie on top of one another and do not
// interact.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/hilbert.h"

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
  Index starts[kMaxChargeLevels + 1];  ///< Level 0 is the bodies, and the last level is the root.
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

/// Fills one level of the tree from the level below. Level 1 also gathers the bodies.
struct BuildCharges {
  static constexpr const char* kName = "build_charges";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 30;
  ChargeNode* children;
  Index child_count;
  ChargeNode* parents;
  const Vertex* order;  ///< Null above level 1.
  const Vec2f* positions;
  const float* charges;
  const std::uint32_t* components;

  ISOGON_HD void operator()(Index item) const {
    const Index first = 4 * item;
    const Index last = min(first + 4, child_count);
    Vec2f moment{0, 0};
    float charge = 0;
    for (Index i = first; i < last; ++i) {
      if (order != nullptr) {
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
    parents[item] = {centre, charge, spread2 / charge, children[first].first_component,
                     children[last - 1].last_component};
  }
};

struct Push {
  Vec2f force;
  float stiffness;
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
  Push* pushes;   ///< For each vertex, on a unit charge.

  template <class Lanes>
  ISOGON_HD void operator()(Index group, Lanes lanes) const {
    const ChargeNode& root = tree.nodes[tree.starts[tree.levels - 1]];
    if (root.first_component == root.last_component) {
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
    int level = tree.levels - 1;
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
      if (first + lane <= last) pushes[order[first + lane]] = {{x, y}, k};
    });
  }
};

/// One heavy-ball step of the spring-electrical model, in which an edge pulls with the square of its length.
struct Settle {
  static constexpr const char* kName = "settle";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 20;
  GraphView graph;
  const float* springs;  ///< One an arc, or null where all are 1.
  const float* charges;
  const std::uint8_t* fixed;  ///< May be null.
  const Push* pushes;
  const Vec2f* positions;
  float momentum;
  float longest_step;  ///< In mean lengths of the vertex's edges.
  Vec2f* previous;     ///< The step before `positions`, replaced by the step after.

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    const Vec2f at = positions[v];
    if (graph.degree(v) == 0 || (fixed != nullptr && fixed[v] != 0)) {
      previous[v] = at;
      return;
    }
    Vec2f force = pushes[v].force * charges[v];
    float stiffness = 0.5F * pushes[v].stiffness * charges[v] + kTiny;
    float total_length = 0;
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      const Vec2f toward = positions[graph.targets[arc]] - at;
      const float length = norm(toward);
      const float pull = springs != nullptr ? springs[arc] * length : length;
      force += toward * pull;
      stiffness += 1.5F * pull;
      total_length += length;
    }
    const float reach = longest_step * (total_length / static_cast<float>(graph.degree(v)) + 0.1F);
    previous[v] = at + limited((at - previous[v]) * momentum + force * (1 / stiffness), reach);
  }
};

}  // namespace isogon::kernels
