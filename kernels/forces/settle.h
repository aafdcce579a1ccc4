// The springs of the spring-electrical model, in which an edge pulls with the square of its length.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/vec2.h"

namespace isogon::kernels {

/// The repulsion on a unit charge.
struct Push {
  Vec2f force;
  float stiffness;
};

/// The pull of some of a vertex's edges.
struct Tension {
  Vec2f force;
  float stiffness;
  float total_length;
};

/// Above this degree a vertex's springs are summed by a warp, so that no lane waits for it.
inline constexpr Index kMostSpringsALane = 128;

/// One heavy-ball step.
struct Settling {
  GraphView graph;
  const float* springs;  ///< One an arc.
  const float* charges;
  const std::uint8_t* fixed;  ///< May be null.
  const Vertex* hubs;         ///< In rising order.
  Index hub_count;
  Tension* hub_tensions;
  const Vec2f* positions;
  float momentum;
  float longest_step;  ///< In mean lengths of the vertex's edges.
  Vec2f* previous;     ///< The step before `positions`, replaced by the step after.

  ISOGON_HD void add_spring(const Vec2f& at, Index arc, Tension& sum) const {
    const Vec2f toward = positions[graph.targets[arc]] - at;
    const float length = norm(toward);
    const float pull = springs[arc] * length;
    sum = {sum.force + toward * pull, sum.stiffness + 1.5F * pull, sum.total_length + length};
  }

  ISOGON_HD void step(Vertex v, const Push& push) const {
    const Vec2f at = positions[v];
    if (graph.degree(v) == 0 || (fixed != nullptr && fixed[v] != 0)) {
      previous[v] = at;
      return;
    }
    Tension sum{push.force * charges[v], 0.5F * push.stiffness * charges[v] + kTiny, 0};
    if (graph.degree(v) > kMostSpringsALane) {
      const Tension& own = hub_tensions[find_sorted(hubs, 0, hub_count, v)];
      sum = {sum.force + own.force, sum.stiffness + own.stiffness, own.total_length};
    } else {
      for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) add_spring(at, arc, sum);
    }
    const float reach = longest_step * (sum.total_length / static_cast<float>(graph.degree(v)) + 0.1F);
    previous[v] = at + limited((at - previous[v]) * momentum + sum.force * (1 / sum.stiffness), reach);
  }
};

struct PullHubs {
  static constexpr const char* kName = "pull_hubs";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kWarpLanes;
  static constexpr int kCost = 2000;
  Settling settling;

  template <class Lanes>
  ISOGON_HD void operator()(Index item, Lanes lanes) const {
    using Real = typename Lanes::Real;
    const Vertex v = settling.hubs[item];
    const Index last = settling.graph.end(v);
    Vec2<Real> force{0.0F, 0.0F};
    Real pulls = 0.0F;
    Real lengths = 0.0F;
    for (Index row = settling.graph.begin(v); row < last; row += kLanes) {
      const auto end = [&](int lane) {
        return settling.positions[row + lane < last ? settling.graph.targets[row + lane] : v];
      };
      const Vec2<Real> toward = Vec2<Real>{lanes.reals([&](int lane) { return end(lane).x; }),
                                           lanes.reals([&](int lane) { return end(lane).y; })} -
                                spread<Real>(settling.positions[v]);
      const Real length = norm(toward);
      const Real pull = length * lanes.reals([&](int lane) { return settling.springs[min(row + lane, last - 1)]; });
      force += toward * pull;
      pulls = pulls + pull;
      lengths = lengths + length;
    }
    Tension sum{{0, 0}, 0, 0};
    for (int lane = 0; lane < kLanes; ++lane)
      sum = {sum.force + Vec2f{lanes.pick(force.x, lane), lanes.pick(force.y, lane)},
             sum.stiffness + 1.5F * lanes.pick(pulls, lane), sum.total_length + lanes.pick(lengths, lane)};
    if (lanes.leader()) settling.hub_tensions[item] = sum;
  }
};

}  // namespace isogon::kernels
