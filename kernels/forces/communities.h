// The forces that draw a network with communities: those of t-FDP (Zhong and others), with the sampled repulsion of
// SNAP-tFDP (arXiv 2608.01907). A long edge hardly pulls more than a short one, and repulsion grows with the degree.
//
// SNAP-tFDP moves both ends of an edge at once, and lets its threads race. Here each vertex moves only itself, and
// reads the others from the last pass, so the result does not depend on the threads. Momentum makes up for the stale
// reads.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/random.h"

namespace isogon::kernels {

struct CommunityForces {
  float far_pull;  ///< An edge pulls by (far_pull + near_pull / (1 + d^2)) d, where d is its length.
  float near_pull;
  float push;       ///< For each of its edges, a vertex is pushed by this times d / (1 + d^2)^2 from a random vertex.
  float even_push;  ///< As if each vertex had this many more edges.
};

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
  static constexpr int kCost = 300;
  static constexpr float kPushOfEdge = 2;
  const Index* group_starts;
  const Vertex*
      targets;           ///< For each group, the first of each piece, then the second, and so on. The owner fills gaps.
  const float* weights;  ///< In that order, or null where all are 1.
  const Vertex* owners;  ///< Of each piece.
  const Vertex* slots;   ///< Where each piece's pull goes.
  const Vec2f* positions;
  CommunityForces forces;
  Pull* pulls;

  template <class Lanes>
  ISOGON_HD void operator()(Index group, Lanes lanes) const {
    using Real = typename Lanes::Real;
    const Vec2<Real> at = lanes.points(positions, owners + group * kLanes);
    Vec2<Real> force{0.0F, 0.0F};
    Real stiffness = 0.0F;
    for (Index row = group_starts[group]; row < group_starts[group + 1]; row += kLanes) {
      const Vec2<Real> toward = lanes.points(positions, targets + row) - at;
      const Real length2 = norm2(toward);
      const Real near_pull = forces.near_pull / (1.0F + length2);
      Real pull = forces.far_pull + near_pull;
      if (weights != nullptr) {
        // A negative edge pushes as any vertex does, since a push of a longer range would part its ends without end.
        const Real weight = lanes.load(weights + row);
        pull = select(weight < 0.0F, near_pull * kPushOfEdge / (1.0F + length2), pull) * weight;
      }
      force += toward * pull;
      stiffness = stiffness + select(length2 > 0.0F, abs(pull), Real(0.0F));
    }
    lanes.for_each(force.x, force.y, stiffness, [&](int lane, float x, float y, float k) {
      pulls[slots[group * kLanes + lane]] = {{x, y}, k};
    });
  }
};

/// The vertices that stand for all the others in one pass.
inline constexpr Index kPushers = 4096;

struct DrawPushers {
  static constexpr const char* kName = "draw_pushers";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 5;
  const Vec2f* positions;
  Vertex size;
  std::uint64_t seed;
  float* x;
  float* y;

  ISOGON_HD void operator()(Index item) const {
    const Vec2f at = positions[mix(seed, item) % size];
    x[item] = at.x;
    y[item] = at.y;
  }
};

/// One heavy-ball step of sixteen vertices, under their edges' pull and the push of a few random vertices each.
struct DriftVertices {
  static constexpr const char* kName = "drift_vertices";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 300;
  /// Stiffness for each edge beyond its own. Without it a vertex with only long edges would be flung by its next push.
  static constexpr float kDamping = 0.1F;
  static constexpr float kOutOfReach = 1e9F;  ///< Its fourth power is still a float.
  Index size;
  const float* strengths;     ///< The sum of the weights of each vertex's edges, padded to whole groups.
  const Vertex* more_pieces;  ///< Where the pulls of each vertex's further pieces begin. Its first has its own number.
  const Pull* pulls;
  const float* pushers_x;
  const float* pushers_y;
  const Vec2f* positions;
  CommunityForces forces;
  std::uint32_t samples;  ///< An even number.
  float step;
  float momentum;
  std::uint64_t seed;
  Vec2f* previous;  ///< The step before `positions`, replaced by the step after.

  template <class Lanes>
  ISOGON_HD void operator()(Index group, Lanes lanes) const {
    using Real = typename Lanes::Real;
    const Index first = group * kLanes;
    const Vec2<Real> at = lanes.points([&](int lane) -> const Vec2f& { return positions[first + lane]; });
    const auto start =
        static_cast<std::uint32_t>(mix(seed, group)) % (static_cast<std::uint32_t>(kPushers) - samples * kLanes);
    const auto away_from = [&](Index sample) {
      const Index from = start + sample * kLanes;
      return at - Vec2<Real>{lanes.load(pushers_x + from), lanes.load(pushers_y + from)};
    };
    Vec2<Real> push{0.0F, 0.0F};
    // Two samples share a division, which takes longer than all the rest.
    for (Index sample = 0; sample < samples; sample += 2) {
      const Vec2<Real> one = away_from(sample);
      const Vec2<Real> other = away_from(sample + 1);
      const Real weakness = square(min(1.0F + norm2(one), Real(kOutOfReach)));
      const Real other_weakness = square(min(1.0F + norm2(other), Real(kOutOfReach)));
      push += (one * other_weakness + other * weakness) * (1.0F / (weakness * other_weakness));
    }
    const Real strength = lanes.load(strengths + first);
    push = push * ((strength + forces.even_push) * (forces.push / static_cast<float>(samples)));
    lanes.for_each(push.x, push.y, strength, [&](int lane, float x, float y, float own_strength) {
      const Index v = first + lane;
      if (v >= size) return;
      Pull sum = pulls[v];
      for (Vertex piece = more_pieces[v]; piece < more_pieces[v + 1]; ++piece)
        sum = {sum.force + pulls[piece].force, sum.stiffness + pulls[piece].stiffness};
      previous[v] = positions[v] + (positions[v] - previous[v]) * momentum +
                    (sum.force + Vec2f{x, y}) * (step / (sum.stiffness + kDamping * (own_strength + forces.even_push)));
    });
  }
};

}  // namespace isogon::kernels
