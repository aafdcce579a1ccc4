// The springs of the spring-electrical model, in which an edge pulls with the square of its length.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/vec2.h"

namespace isogon::kernels {

/// The repulsion on a unit charge, in each lane.
template <class Real>
struct Pushes {
  Vec2<Real> force;
  Real stiffness;
};
using Push = Pushes<float>;

/// The pull of some of a vertex's edges.
struct Tension {
  Vec2f force;
  float stiffness;
  float total_length;
};

/// A step is the force over the stiffness, to which the repulsion and the springs add these multiples of their own.
inline constexpr float kPushStiffness = 0.5F;
inline constexpr float kSpringStiffness = 1.5F;

/// Above this degree a vertex's springs are summed by a warp, so that no lane waits for it.
inline constexpr Index kMostSpringsALane = 48;

/// One heavy-ball step.
struct Settling {
  GraphView graph;
  Index last_arc;
  const float* springs;       ///< One an arc.
  const std::uint8_t* fixed;  ///< May be null.
  const Vertex* hubs;         ///< In rising order.
  Index hub_count;
  Tension* hub_tensions;
  const Vec2f* positions;
  float momentum;
  float longest_step;  ///< In mean lengths of the vertex's edges.
  Vec2f* after;

  /// Moves `count` vertices, a lane each, and returns their new places. The lanes beyond those have no charge.
  template <class Lanes, class Real>
  ISOGON_HD Vec2<Real> step(Lanes lanes, const Vertex* vertices, int count, const Vec2<Real>& at,
                            const Vec2<Real>& before, const Real& charge, const Pushes<Real>& push) const {
    const auto vertex = lanes.own([&](int lane) { return vertices[min(lane, count - 1)]; });
    const Real degree =
        to_real(lanes.bits([&](int lane) { return static_cast<std::uint32_t>(graph.degree(vertex[lane])); }));
    Vec2<Real> force = push.force * charge;
    Real stiffness = kPushStiffness * push.stiffness * charge + kTiny;
    Real total_length = 0.0F;

    const auto is_hub = degree > static_cast<float>(kMostSpringsALane);
    const Real own_springs = select(is_hub, Real(0.0F), degree);
    const auto rows = static_cast<int>(-lanes.lowest(-own_springs));
    // A lane that has run out of springs reads those of the next vertices, and drops them.
    const auto first_arc = lanes.own([&](int lane) { return graph.begin(vertex[lane]); });
    for (int row = 0; row < rows; ++row) {
      const auto arc = [&](int lane) { return min(first_arc[lane] + row, last_arc); };
      const Vec2<Real> toward =
          lanes.points([&](int lane) -> const Vec2f& { return positions[graph.targets[arc(lane)]]; }) - at;
      const Real length = select(own_springs > static_cast<float>(row), norm(toward), Real(0.0F));
      const Real pull = length * lanes.reals([&](int lane) { return springs[arc(lane)]; });
      force += toward * pull;
      stiffness = stiffness + kSpringStiffness * pull;
      total_length = total_length + length;
    }
    if (lanes.ballot(is_hub) != 0) {
      const auto tension = lanes.own([&](int lane) { return tension_of_hub(vertex[lane]); });
      force += lanes.points([&](int lane) -> const Vec2f& { return tension[lane].force; });
      stiffness = stiffness + lanes.reals([&](int lane) { return tension[lane].stiffness; });
      total_length = total_length + lanes.reals([&](int lane) { return tension[lane].total_length; });
    }

    const Vec2<Real> move = (at - before) * Real(momentum) + force * (1.0F / stiffness);
    const Real reach = longest_step * (total_length / max(degree, Real(1.0F)) + 0.1F);
    auto moves = (degree > 0.0F) & (charge > 0.0F);
    if (fixed != nullptr)
      moves = moves & (lanes.bits([&](int lane) -> std::uint32_t { return fixed[vertex[lane]]; }) == 0U);
    const Vec2<Real> moved = at + move * (reach / max(norm(move), reach));
    const Vec2<Real> next{select(moves, moved.x, at.x), select(moves, moved.y, at.y)};
    lanes.for_each(next.x, next.y, degree, [&](int lane, float x, float y, float /*degree*/) {
      if (lane < count) after[vertex[lane]] = {x, y};
    });
    return next;
  }

  /// None for a vertex that is no hub.
  ISOGON_HD Tension tension_of_hub(Vertex v) const {
    return graph.degree(v) > kMostSpringsALane ? hub_tensions[find_sorted(hubs, 0, hub_count, v)] : Tension{};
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
             sum.stiffness + kSpringStiffness * lanes.pick(pulls, lane), sum.total_length + lanes.pick(lengths, lane)};
    if (lanes.leader()) settling.hub_tensions[item] = sum;
  }
};

}  // namespace isogon::kernels
