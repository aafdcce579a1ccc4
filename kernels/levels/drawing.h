// What is done to the drawing of a level before and after it settles.
#pragma once

#include "kernels/core/box.h"
#include "kernels/core/random.h"
#include "kernels/forces/settle.h"
#include "kernels/levels/level_view.h"

namespace isogon::kernels {

/// Starts each vertex between its own cluster and its neighbours'.
struct Interpolate {
  static constexpr const char* kName = "interpolate";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 20;
  static constexpr float kJitter = 0.3F;  ///< In mean hops of the vertex's edges.
  LevelView fine;
  const Vertex* parents;
  const Vec2f* coarse;
  std::uint64_t seed;
  Vec2f* positions;

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    const Vec2f own = coarse[parents[v]];
    Vec2f pull{0, 0};
    float hops = 0;
    for (Index arc = fine.graph.begin(v); arc < fine.graph.end(v); ++arc) {
      pull += coarse[parents[fine.graph.targets[arc]]] - own;
      hops += fine.hops_of(arc);
    }
    const float share = 1 / static_cast<float>(max(fine.graph.degree(v), Index{1}));
    positions[v] = own + (pull * 0.5F + random_offset(mix(seed, v)) * (kJitter * hops)) * share;
  }
};

/// A path of h hops drawn d long has the energy h (d / h)^3.
ISOGON_HD float natural_spring(float bundle, float hops) { return bundle / square(hops); }
ISOGON_HD float natural_spring(const LevelView& level, Index arc) {
  return natural_spring(level.bundle_of(arc), level.hops_of(arc));
}

/// One end's share of the work that a spring does as the drawing shrinks.
template <class Real>
ISOGON_HD Real spring_work(float spring, Real drawn) {
  return spring * drawn * drawn * drawn / 2;
}

/// The factor on the springs that balances the repulsion under a change of scale, from the work that each does. It
/// leaves some slack: a drawing that grows fills out evenly, while one that has to shrink leaves its thin parts
/// stretched.
ISOGON_HD double balancing_factor(double pushing, double pulling) {
  constexpr double kSpringSlack = 0.6;
  return pushing > 0 && pulling > 0 ? min(max(kSpringSlack * pushing / pulling, 1e-6), 1e9) : 1;
}

/// Sums over some vertices.
struct Totals {
  Box box;
  Vec2d position{0, 0};
  double position2 = 0;
  double first_edge2 = 0;  ///< The squared length of one edge of each vertex.
  double drawn = 0;        ///< This and the next two are over the arcs.
  double hops = 0;
  double pulling = 0;  ///< The work that natural springs do as the drawing shrinks.
  double pushing = 0;  ///< The work that the repulsion does as the drawing grows.
  Index hubs = 0;

  ISOGON_HD void add(const Totals& more) {
    box.add(more.box.low);
    box.add(more.box.high);
    position += more.position;
    position2 += more.position2;
    first_edge2 += more.first_edge2;
    drawn += more.drawn;
    hops += more.hops;
    pulling += more.pulling;
    pushing += more.pushing;
    hubs += more.hubs;
  }
};

/// The totals of each run of vertices. The host adds those up, so the order of a sum does not depend on the back end.
struct SumRuns {
  static constexpr const char* kName = "sum_runs";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 1000;
  static constexpr Vertex kLongestRun = 64;
  LevelView level;
  const Vertex* run_starts;
  const Vec2f* positions;
  bool with_edges;
  const Push* work;  ///< Null, or from Repulsion::measure_work.
  Totals* totals;

  ISOGON_HD void operator()(Index run) const {
    Totals sum;
    for (Vertex v = run_starts[run]; v < run_starts[run + 1]; ++v) {
      const Vec2d at = widen(positions[v]);
      sum.box.add(positions[v]);
      sum.position += at;
      sum.position2 += norm2(at);
      sum.hubs += level.graph.degree(v) > kMostSpringsALane ? 1 : 0;
      if (work != nullptr) sum.pushing += 0.5 * level.charges[v] * work[v].stiffness;
      for (Index arc = level.graph.begin(v); with_edges && arc < level.graph.end(v); ++arc) {
        const double drawn = norm(positions[level.graph.targets[arc]] - positions[v]);
        sum.first_edge2 += arc == level.graph.begin(v) ? drawn * drawn : 0;
        sum.drawn += drawn;
        sum.hops += level.hops_of(arc);
        sum.pulling += spring_work(natural_spring(level, arc), drawn);
      }
    }
    totals[run] = sum;
  }
};

struct ScaleSprings {
  static constexpr const char* kName = "scale_springs";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 10;
  LevelView level;
  const float* factors;  ///< One a component.
  float* springs;

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    for (Index arc = level.graph.begin(v); arc < level.graph.end(v); ++arc)
      springs[arc] = natural_spring(level, arc) * factors[level.components[v]];
  }
};

struct Frame {
  Vec2f centre;
  float scale;
};

struct Reframe {
  static constexpr const char* kName = "reframe";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 2;
  const std::uint32_t* components;
  const Frame* frames;  ///< One a component.
  Vec2f* positions;

  ISOGON_HD void operator()(Index v) const {
    const Frame& frame = frames[components[v]];
    positions[v] = (positions[v] - frame.centre) * frame.scale;
  }
};

}  // namespace isogon::kernels
