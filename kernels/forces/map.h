// The forces that draw a network as a map: those of t-SNE (van der Maaten and Hinton), with the edges as the
// affinities.
//
// With q = 1 / (1 + d^2), an edge pulls by q d, and any two vertices push by q^2 d times their masses. A vertex of a
// coarse level stands for a disc of the input's, whose area is added to that 1.
#pragma once

#include "kernels/forces/tree_walk.h"

namespace isogon::kernels {

/// The pull of some of a vertex's edges, and how fast it grows with distance.
struct Pull {
  Vec2f force;
  float stiffness;
};

/// A vertex's edges are cut into pieces of at most this many, so that a hub's are shared out like any others.
inline constexpr Index kArcsAPiece = 32;

/// Sums the pull of sixteen pieces of like size, a lane each.
struct PullPieces {
  static constexpr const char* kName = "pull_pieces";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 200;
  /// Of the tether, on a negative edge. It keeps a vertex that has no other kind on the page.
  static constexpr float kNegativeTether = -0.15F;
  const Index* group_starts;
  const Vertex* targets;  ///< For each group, the first of each piece, then the second, and so on.
  const float* weights;   ///< In that order, with 0 in the gaps.
  const float* softness;  ///< In that order, what stands for the 1 in q. Null on the finest level.
  const Vertex* owners;   ///< Of each piece.
  const Vertex* slots;    ///< Where each piece's pull goes.
  const Vec2f* positions;
  float tether;  ///< However long an edge is, it pulls by about this much, so that no community drifts off.
  Pull* pulls;

  template <class Lanes>
  ISOGON_HD void operator()(Index group, Lanes lanes) const {
    using Real = typename Lanes::Real;
    const Vec2<Real> at = lanes.points(positions, owners + group * kLanes);
    Vec2<Real> force{0.0F, 0.0F};
    Real stiffness = 0.0F;
    for (Index row = group_starts[group]; row < group_starts[group + 1]; row += kLanes) {
      const Vec2<Real> toward = lanes.points(positions, targets + row) - at;
      const Real soft2 = norm2(toward) + (softness != nullptr ? lanes.load(softness + row) : Real(1.0F));
      const Real weight = lanes.load(weights + row);
      const Real tied = select(weight < 0.0F, Real(kNegativeTether * tether), Real(tether));
      const Real pull = weight * (1.0F / soft2 + tied * rough_power(soft2, -0.5F));
      force += toward * pull;
      stiffness = stiffness + abs(pull);
    }
    lanes.for_each(force.x, force.y, stiffness, [&](int lane, float x, float y, float k) {
      pulls[slots[group * kLanes + lane]] = {{x, y}, k};
    });
  }
};

/// Adds the pulls of a hub's further pieces to that of its first, whose slot is the hub's own number.
struct AddPieces {
  static constexpr const char* kName = "add_pieces";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 8;
  const Vertex* hubs;
  const Vertex* further_slots;  ///< Where those of each hub begin.
  Pull* pulls;

  ISOGON_HD void operator()(Index hub) const {
    Pull sum = pulls[hubs[hub]];
    for (Vertex slot = further_slots[hub]; slot < further_slots[hub + 1]; ++slot)
      sum = {sum.force + pulls[slot].force, sum.stiffness + pulls[slot].stiffness};
    pulls[hubs[hub]] = sum;
  }
};

/// What each body of a group adds to MapTotals.
struct MapShares {
  float nearness[kGroupLanes], pushing[kGroupLanes], pulling[kGroupLanes];
};

/// One heavy-ball step of a group of bodies, under the push of all others and the pull of their edges.
struct MoveOnMap {
  static constexpr const char* kName = "move_on_map";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 600;
  ChargeTree tree = {};
  const Vertex* order = nullptr;
  Field* fields = nullptr;
  bool walks = false;  ///< Otherwise the fields are those of the last walk, and no shares are noted.
  const Pull* pulls;
  float area;  ///< For each unit of mass. It is 0 on the finest level.
  float blur;  ///< A node is opened only this much inside its `near2`, since the push is smooth at short range.
  float gyration_share;  ///< The squared radius of gyration of a node, over its `near2`.
  float push;            ///< The factor on all pushes.
  float gravity;         ///< Toward the centre, for each unit of mass and of distance.
  float elbow2;          ///< Within this squared distance, vertices also push so as not to hide each other. 0 for none.
  float step;
  float momentum;
  float longest_step;
  Vec2f centre;  ///< It is moved to the origin, and the drawing is then scaled.
  float scale;
  Vec2f* speeds;
  Vec2f* positions;  ///< Only written.
  MapShares* shares;

  template <class Real>
  struct Sum {
    Vec2<Real> force{0.0F, 0.0F};
    Real stiffness = 0.0F;
    Real nearness = 0.0F;
  };

  template <class Lanes>
  struct Group {
    using Real = typename Lanes::Real;
    Lanes lanes;
    Vec2<Real> at;
    Real softness;
    float area;
    float blur;
    float gyration_share;

    ISOGON_HD bool comes_within(const ChargeNode& node, float distance2) const {
      return lanes.ballot(norm2(at - spread<Real>(node.centre)) <= distance2 - blur) != 0;
    }
    ISOGON_HD void feel(const Vec2<Real>& away, const Real& soft2, float mass, Sum<Real>& sum) const {
      const Real q = 1.0F / soft2;
      const Real nearness = q * mass;
      const Real strength = nearness * q;
      sum = {sum.force + away * strength, sum.stiffness + strength, sum.nearness + nearness};
    }
    ISOGON_HD void feel_bodies(const ChargeTree& masses, Index parent, Sum<Real>& sum) const {
      ISOGON_UNROLL for (int i = 0; i < 4; ++i) {
        const ChargeNode body = masses.body(parent, i);
        const Vec2<Real> away = at - spread<Real>(body.centre);
        feel(away, norm2(away) + (softness + area * body.charge), body.charge, sum);
      }
    }
    /// Mass that is spread out pushes as if it were nearer by its radius of gyration, to second order.
    ISOGON_HD std::uint32_t open_or_feel(const ChargeNode& node, Sum<Real>& sum) const {
      const std::uint32_t open = comes_within(node, node.near2) ? 1 : 0;
      const Vec2<Real> away = at - spread<Real>(node.centre);
      feel(away, max(norm2(away) - node.near2 * gyration_share, Real(-blur)) + softness,
           as_real(as_bits(node.charge) & (open - 1)), sum);
      return open;
    }
  };

  template <class Lanes>
  ISOGON_HD void operator()(Index item, Lanes lanes) const {
    using Real = typename Lanes::Real;
    BodyGroup& own = tree.groups[item];
    Field& field = fields[item];
    const int count = static_cast<int>(min(Index{kLanes}, tree.body_count - item * kLanes));
    const auto vertices = lanes.own([&](int lane) { return order[item * kLanes + min(lane, count - 1)]; });
    const Vec2<Real> pull = lanes.points([&](int lane) -> const Vec2f& { return pulls[vertices[lane]].force; });
    const Real pull_stiffness = lanes.reals([&](int lane) { return pulls[vertices[lane]].stiffness; });
    // The lanes past the end must not read what the last vertex's own lane writes.
    const Vec2f none{0, 0};
    const Vec2<Real> speed =
        lanes.points([&](int lane) -> const Vec2f& { return lane < count ? speeds[vertices[lane]] : none; });
    const Real mass = lanes.load(own.charge);
    const Vec2<Real> at{lanes.load(own.x[tree.now]), lanes.load(own.y[tree.now])};
    const Group<Lanes> group{lanes, at, 1.0F + mass * area, area, blur, gyration_share};

    Sum<Real> sum;
    if (!walks) sum = {{lanes.load(field.far_x), lanes.load(field.far_y)}, lanes.load(field.far_stiffness)};
    const std::uint32_t nearby = walks ? walk_tree(tree, group, 1.0F, field, sum) : field.nearby_count;
    for (std::uint32_t i = 0; i < nearby; ++i) group.feel_bodies(tree, field.nearby[i], sum);
    const Vec2<Real> centred = at - spread<Real>(centre);
    if (walks) {
      lanes.store(sum.nearness * mass, shares[item].nearness);
      lanes.store(dot(sum.force, centred) * mass, shares[item].pushing);
      lanes.store(select(mass > 0.0F, -dot(pull, centred), Real(0.0F)), shares[item].pulling);
    }
    const Real stiffness_of_others = max(sum.stiffness - mass / square(group.softness + mass * area), Real(0.0F));
    const Sum<Real> elbows = elbow2 > 0 ? elbows_on(at, field, nearby) : Sum<Real>();
    const Vec2<Real> force = pull + (sum.force * Real(push) + elbows.force - centred * Real(gravity)) * mass;
    const Real stiffness = pull_stiffness + (stiffness_of_others * push + elbows.stiffness + gravity) * mass;
    Vec2<Real> move = speed * Real(momentum) + force * (step / (stiffness + kTiny));
    move = move * min(longest_step / sqrt(norm2(move) + kTiny), Real(1.0F));
    const Vec2<Real> next = centred * Real(scale) + move;
    lanes.store(next.x, own.x[1 - tree.now]);
    lanes.store(next.y, own.y[1 - tree.now]);
    const auto scatter = [&](const Vec2<Real>& values, Vec2f* all) {
      lanes.for_each(values.x, values.y, mass, [&](int lane, float x, float y, float /*mass*/) {
        if (lane < count) all[vertices[lane]] = {x, y};
      });
    };
    scatter(move, speeds);
    scatter(next, positions);
  }

  template <class Real>
  ISOGON_HD Sum<Real> elbows_on(const Vec2<Real>& at, const Field& field, std::uint32_t nearby) const {
    const float inverse = 1 / elbow2;
    Sum<Real> sum;
    for (std::uint32_t i = 0; i < nearby; ++i) {
      ISOGON_UNROLL for (int child = 0; child < 4; ++child) {
        const ChargeNode body = tree.body(field.nearby[i], child);
        const Vec2<Real> away = at - spread<Real>(body.centre);
        const Real strength = square(max((body.charge > 0 ? 1.0F : 0.0F) - norm2(away) * inverse, Real(0.0F)));
        sum = {sum.force + away * strength, sum.stiffness + strength};
      }
    }
    return {sum.force, max(sum.stiffness - 1.0F, Real(0.0F))};
  }
};

/// Sums over some bodies. The first three are weighted by mass.
struct MapTotals {
  Vec2d position{0, 0};
  double position2 = 0;
  double nearness = 0;  ///< t-SNE's normaliser Z: the sum of q over all pairs.
  double pushing = 0;   ///< The work that the push does as the drawing grows.
  double pulling = 0;   ///< The work that the pull does as it shrinks.

  ISOGON_HD void operator+=(const MapTotals& more) {
    *this = {position + more.position, position2 + more.position2, nearness + more.nearness, pushing + more.pushing,
             pulling + more.pulling};
  }
};

/// The totals of each run of groups. The host adds those up, so the order of a sum does not depend on the back end.
struct SumMap {
  static constexpr const char* kName = "sum_map";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 500;
  static constexpr Index kGroupsARun = 16;
  const BodyGroup* groups;
  Index group_count;
  int now;
  const MapShares* shares;
  MapTotals* totals;

  ISOGON_HD void operator()(Index run) const {
    MapTotals sum;
    for (Index g = run * kGroupsARun; g < min((run + 1) * kGroupsARun, group_count); ++g) {
      for (int lane = 0; lane < kGroupLanes; ++lane) {
        const Vec2d at{groups[g].x[now][lane], groups[g].y[now][lane]};
        const double mass = groups[g].charge[lane];
        sum +=
            {at * mass, norm2(at) * mass, shares[g].nearness[lane], shares[g].pushing[lane], shares[g].pulling[lane]};
      }
    }
    totals[run] = sum;
  }
};

}  // namespace isogon::kernels
