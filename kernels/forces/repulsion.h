// The repulsion of the spring model, which falls as a power of the distance.
#pragma once

#include "kernels/forces/settle.h"
#include "kernels/forces/tree_walk.h"

namespace isogon::kernels {

struct Repel {
  static constexpr const char* kName = "repel";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 600;
  ChargeTree tree;
  const Vertex* order;
  float decay;         ///< The force falls as distance^-decay.
  float nearby_share;  ///< A node of level 0 is nearby within this share of its `near2`.
  bool has_several_components;
  bool walks;     ///< Otherwise the fields are those of the last walk, and the nodes are not read.
  Field* fields;  ///< One a group.
  Push* pushes;   ///< For each vertex. If it is null, each takes a step under its push at once.
  Settling settling = {};

  template <class Lanes>
  ISOGON_HD void operator()(Index group, Lanes lanes) const {
    using Real = typename Lanes::Real;
    BodyGroup& own = tree.groups[group];
    const Vertex* vertices = order + group * kLanes;
    const int count = static_cast<int>(min(Index{kLanes}, tree.body_count - group * kLanes));
    const Vec2<Real> at{lanes.load(own.x[tree.now]), lanes.load(own.y[tree.now])};
    const float exponent = -(decay + 1) / 2;
    const Pushes<Real> sum =
        has_several_components
            ? push_on(Group<Lanes, true>{lanes, at, exponent, lanes.bits([&](int lane) { return own.component[lane]; }),
                                         own.component[0], own.component[kLanes - 1]},
                      fields[group])
            : push_on(Group<Lanes, false>{lanes, at, exponent, 0U, 0, 0}, fields[group]);
    if (pushes != nullptr) {
      lanes.for_each(sum.force.x, sum.force.y, sum.stiffness, [&](int lane, float x, float y, float k) {
        if (lane < count) pushes[vertices[lane]] = {{x, y}, k};
      });
      return;
    }
    float* other_x = own.x[1 - tree.now];
    float* other_y = own.y[1 - tree.now];
    const Vec2<Real> next = settling.step(lanes, vertices, count, at, {lanes.load(other_x), lanes.load(other_y)},
                                          lanes.load(own.charge), sum);
    lanes.store(next.x, other_x);
    lanes.store(next.y, other_y);
  }

  /// Bodies of different components do not interact.
  template <class Lanes, bool SeveralComponents>
  struct Group {
    using Real = typename Lanes::Real;
    static constexpr std::uint32_t kAllLanes = (1U << kLanes) - 1;
    Lanes lanes;
    Vec2<Real> at;
    float exponent;  ///< Of the squared distance.
    typename Lanes::Bits component;
    std::uint32_t first_component;
    std::uint32_t last_component;

    ISOGON_HD bool comes_within(const ChargeNode& node, float distance2) const {
      return lanes.ballot(norm2(at - spread<Real>(node.centre)) > distance2) != kAllLanes;
    }

    ISOGON_HD void feel(const ChargeNode& node, float charge, Pushes<Real>& sum) const {
      const Vec2<Real> away = at - spread<Real>(node.centre);
      auto felt = norm2(away) > node.near2;
      if constexpr (SeveralComponents) felt = felt & (component == node.first_component);
      const Real strength =
          select(felt, rough_power(max(norm2(away), Real(node.near2)), exponent) * charge, Real(0.0F));
      sum = {sum.force + away * strength, sum.stiffness + strength};
    }

    ISOGON_HD void feel_bodies(const ChargeTree& charges, Index parent, Pushes<Real>& sum) const {
      ISOGON_UNROLL for (int i = 0; i < 4; ++i) feel(charges.body(parent, i), charges.body(parent, i).charge, sum);
    }

    /// 1 if the node is to be opened. That cannot be predicted, so nothing branches on it: such a node is felt with no
    /// charge.
    ISOGON_HD std::uint32_t open_or_feel(const ChargeNode& node, Pushes<Real>& sum) const {
      if (SeveralComponents && (node.last_component < first_component || node.first_component > last_component))
        return 0;
      if (SeveralComponents && node.first_component != node.last_component) return 1;
      const std::uint32_t open = comes_within(node, node.near2) ? 1 : 0;
      feel(node, as_real(as_bits(node.charge) & (open - 1)), sum);
      return open;
    }
  };

  template <class Bodies, class Real = typename Bodies::Real>
  ISOGON_HD Pushes<Real> push_on(const Bodies& group, Field& field) const {
    Pushes<Real> far{{0.0F, 0.0F}, 0.0F};
    const std::uint32_t nearby = walks ? walk_tree(tree, group, nearby_share, field, far) : field.nearby_count;
    Pushes<Real> sum{{group.lanes.load(field.far_x), group.lanes.load(field.far_y)},
                     group.lanes.load(field.far_stiffness)};
    for (std::uint32_t i = 0; i < nearby; ++i) group.feel_bodies(tree, field.nearby[i], sum);
    return sum;
  }
};

}  // namespace isogon::kernels
