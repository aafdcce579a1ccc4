// Judges sixteen candidate places for a vertex by all that the move changes, a lane for each, and proposes the best.
#pragma once

#include "kernels/angle/angle_cost.h"
#include "kernels/angle/confines.h"
#include "kernels/angle/edge_tree.h"
#include "kernels/angle/weights.h"
#include "kernels/core/random.h"
#include "kernels/mma/displacement.h"

namespace isogon::kernels {

/// What a vertex found when it last looked at the edges around it.
enum class Surroundings : std::uint8_t {
  obstructed,  ///< It had a crossing or a close edge, or has not looked yet.
  clear,
  tangled,  ///< Too many edges to judge one by one.
};

/// The angles at the neighbours of a vertex that is to move.
struct AnglesAround {
  GraphView graph;
  const Heading* headings;
  const Heading* rings;
  AngleCost cost;
  Vertex first_bend;

  ISOGON_HD float weight_of(Vertex v) const { return v < first_bend ? 1.0F : kBendWeight; }

  /// But for a constant, when the arc to it takes this heading.
  template <class Real, class Bits>
  ISOGON_HD Real cost_at_neighbour(Index arc, const Bits& heading) const {
    const Vertex u = graph.targets[arc];
    const Index first = graph.begin(u);
    const Index degree = graph.degree(u);
    if (degree < 2) return 0.0F;
    if (degree > kMaxPairwiseDegree)
      return cost.at_hub<Real>(rings + first, degree, headings[arc] + kHalfTurn, heading + kHalfTurn);
    return cost.at_neighbour<Real>(headings + first, static_cast<int>(degree), headings[arc] + kHalfTurn,
                                   heading + kHalfTurn) *
           weight_of(u);
  }
};

/// Proposes a hub's MMA point, if the hub gains more by it than its neighbours lose.
struct JudgeHub {
  static constexpr const char* kName = "judge_hub";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 10000;
  AnglesAround around;
  const Vertex* vertices;
  const Vec2d* positions;
  const Vec2d* displacements;
  const Vec2f* narrowest;  ///< In turns, where it is and at its MMA point.
  Vec2d* proposals;
  Confines confines = {};

  ISOGON_HD void operator()(Index item) const {
    const Vertex v = vertices[item];
    const auto degree = static_cast<float>(around.graph.degree(v));
    float gain =
        around.cost.of_narrowest(narrowest[item].x, degree) - around.cost.of_narrowest(narrowest[item].y, degree);
    if (!(gain > 0)) return;
    const Vec2f move = narrow(displacements[item]);
    if (confines.apply() && !(clamped(move, confines.moves_of(around.graph, positions, v)) == move)) return;
    const Vec2d place = positions[v] + displacements[item];
    for (Index arc = around.graph.begin(v); arc < around.graph.end(v); ++arc)
      gain += around.cost_at_neighbour<float>(arc, around.headings[arc]) -
              around.cost_at_neighbour<float>(arc, heading_of(narrow(positions[around.graph.targets[arc]] - place)));
    if (gain > 0) proposals[v] = place;
  }
};

struct Judge {
  static constexpr const char* kName = "judge";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 500;
  static constexpr int kPlannedLanes = 4;       ///< Those whose candidates are worked out, and not sampled.
  static constexpr float kMostSharpness = 20;   ///< That a move is expected to take away.
  static constexpr float kBarrierReach = 0.5F;  ///< The clearance at which the barrier begins.
  static constexpr float kMostBarrierGain = 3;
  static constexpr float kShortestEdge = 1e-20F;  ///< Any wanted length over this still fits a float.
  static constexpr float kForbidden = 50;  ///< The cost of an overlap, or of a crossing that the guard would refuse.
  GraphView graph;
  EdgeTree tree;
  const Vertex* vertices;
  const Vec2d* positions;
  const Vec2d* anchors;
  const float* scales;  ///< Null, or for each vertex its own scale, or 0 if it has none.
  const Heading* headings;
  const Heading* rings;
  const Vec2d* displacements;
  const std::uint8_t* rest;
  const float* pattern_x;  ///< Candidates in the unit disc; the first four lanes are zero.
  const float* pattern_y;
  MoveWeights weights;
  float radius;  ///< In units of the star.
  float heat;    ///< The most that a long move is favoured by, so that vertices can leave poor local optima.
  std::uint64_t seed;
  Vertex first_bend;  ///< Vertices from here on are bends in edges.
  Surroundings* surroundings;
  Vec2d* proposals;
  const std::uint8_t* guarded = nullptr;  ///< Null, or for each vertex whether its moves may add no crossing.
  const Shape* shapes = nullptr;          ///< Null, or for each vertex.
  Confines confines = {};

  /// A vertex's neighbours, as seen from it.
  struct Star {
    Vertex centre;
    int degree;
    Index first_arc;
    float unit;  ///< The vertex's own scale, or else its shortest wanted edge.
    bool has_own_scale;
    float clearance;  ///< MoveWeights::clearance, or 0 for a vertex that is not guarded.
    Vec2f tips[kMaxPairwiseDegree];
  };

  template <class Lanes>
  ISOGON_HD void operator()(Index item, Lanes lanes) const {
    using Real = typename Lanes::Real;
    const Vertex v = vertices[item];
    if (rest[v] >= kAsleep) return;
    Star star;
    star.centre = v;
    star.degree = static_cast<int>(graph.degree(v));
    star.first_arc = graph.begin(v);
    star.unit = kHuge;
    for (int i = 0; i < star.degree; ++i) {
      star.tips[i] = narrow(positions[graph.targets[star.first_arc + i]] - positions[v]);
      star.unit = min(star.unit, graph.length(star.first_arc + i));
    }

    star.has_own_scale = scales != nullptr && scales[v] > 0;
    if (star.has_own_scale) star.unit = scales[v];
    star.clearance = guarded != nullptr && guarded[v] != 0 ? weights.clearance : 0;

    const std::uint64_t random = mix(seed, v);
    Surroundings found = surroundings[v];
    if (shapes != nullptr && found == Surroundings::tangled) return;
    Vec2<Real> places = candidates(lanes, star, narrow(displacements[item]), random);
    if (confines.apply()) places = clamped(places, confines.moves_of(graph, positions, v));
    Real cost =
        shape_cost(lanes, star, places,
                   star.has_own_scale ? weights.at_own_scale
                                      : (found == Surroundings::tangled ? weights.in_a_tangle : weights.in_the_open));
    if (heat > 0) cost = cost - norm(places) * (heat * square(unit_interval(random >> 39U)) / (radius * star.unit));
    // Where nothing is in the way, only places that are better already are worth a search.
    const float most_to_gain = 2 * weights.crossing + kMostSharpness * weights.sharp_crossing +
                               kMostBarrierGain * star.clearance + (shapes != nullptr ? kForbidden : 0);
    const float bar = lanes.pick(cost, 0) + (found == Surroundings::obstructed ? most_to_gain : -weights.least_gain);
    const auto hopeful = cost < bar;
    if (lanes.ballot(hopeful) == 0) return;
    if (found != Surroundings::tangled) {
      Real obstacles = 0.0F;
      const Vec2<Real> searched{select(hopeful, places.x, Real(0.0F)), select(hopeful, places.y, Real(0.0F))};
      if (obstacle_cost(lanes, star, searched, obstacles)) {
        cost = select(hopeful, cost, max(cost, Real(bar))) + obstacles;
        found = lanes.pick(obstacles, 0) > weights.least_gain ? Surroundings::obstructed : Surroundings::clear;
      } else {
        cost = 0.0F;
        found = Surroundings::tangled;
      }
    }
    const float lowest = lanes.lowest(cost);
    const bool gains = lowest < lanes.pick(cost, 0) - weights.least_gain;
    const int best = gains ? lowest_bit(lanes.ballot(cost == lowest)) : 0;
    const Vec2f move{lanes.pick(places.x, best), lanes.pick(places.y, best)};
    if (lanes.leader()) {
      surroundings[v] = found;
      if (gains) proposals[v] = positions[v] + widen(move);
    }
  }

  /// Lane 0 stays, 1 is the MMA point, 2 the spring step, or the way back to the start for a vertex with its own
  /// scale, and 3 lies between them. The rest sample the disc.
  template <class Lanes>
  ISOGON_HD Vec2<typename Lanes::Real> candidates(Lanes lanes, const Star& star, const Vec2f& mma,
                                                  std::uint64_t random) const {
    using Real = typename Lanes::Real;
    const float reach = radius * star.unit;
    const Vec2f spring =
        limited(star.has_own_scale ? narrow(anchors[star.centre] - positions[star.centre]) : spring_step(star), reach);
    const Vec2f turn = random_direction(random) * (reach * (0.6F + 0.4F * unit_interval(random >> 24U)));
    const Vec2<Real> sampled = times(Vec2<Real>{lanes.load(pattern_x), lanes.load(pattern_y)}, spread<Real>(turn));
    const auto lane = lanes.bits([](int index) { return static_cast<std::uint32_t>(index); });
    const auto share = [&](std::uint32_t whole) {
      return select(lane == whole, Real(1.0F), select(lane == 3U, Real(0.5F), Real(0.0F)));
    };
    return sampled + spread<Real>(mma) * share(1) + spread<Real>(spring) * share(2);
  }

  /// The mean of the moves that would each set one edge right.
  ISOGON_HD Vec2f spring_step(const Star& star) const {
    Vec2f sum{0, 0};
    for (int i = 0; i < star.degree; ++i)
      sum += star.tips[i] * (1 - graph.length(star.first_arc + i) / (norm(star.tips[i]) + kShortestEdge));
    return sum * (1 / static_cast<float>(star.degree));
  }

  /// Angles at the vertex and its neighbours, edge lengths, and the distance from the start.
  template <class Lanes, class Real>
  ISOGON_HD Real shape_cost(Lanes lanes, const Star& star, const Vec2<Real>& places, const Restraint restraint) const {
    const AnglesAround around{graph, headings, rings, weights.angles, first_bend};
    typename Lanes::Bits own[kMaxPairwiseDegree];
    const Vec2f drift = narrow(positions[star.centre] - anchors[star.centre]);
    Real cost = norm2(places + spread<Real>(drift)) * (restraint.anchor / square(star.unit));
    for (int i = 0; i < star.degree; ++i) {
      const Index arc = star.first_arc + i;
      const Vec2<Real> edge = spread<Real>(star.tips[i]) - places;
      const Real stretch = norm(edge) * (1 / (star.has_own_scale ? star.unit : graph.length(arc)));
      const Real error = abs(stretch - 1.0F);
      const float allowed = max(weights.length_slack, lanes.pick(error, 0));
      cost = cost + error * error * restraint.length + stretch * restraint.ink +
             select((error > allowed) | (stretch < min(0.2F, lanes.pick(stretch, 0))), Real(1e4F), Real(0.0F));

      own[i] = heading_of(edge);
      cost = cost + around.cost_at_neighbour<Real>(arc, own[i]);
    }
    return cost + weights.angles.at_vertex<Real>(own, star.degree) * around.weight_of(star.centre);
  }

  /// What the candidates have met so far in a search of the edges around them.
  template <class Real>
  struct Obstacles {
    Real crossings;
    Real sharpness;
    Real tightest2;  ///< The least squared share of its room that another vertex keeps from the star's edges.
    Real nearest_edge2;
    Real nearest_vertex2;
    Real apart;    ///< The least `apartness` from another vertex.
    Real pierced;  ///< How deep edges pass through shapes, in all.
  };

  template <class Lanes, class Mask, class Real>
  ISOGON_HD void add_crossings(Lanes lanes, const Mask& crosses, const Vec2<Real>& own, const Vec2f& other,
                               Obstacles<Real>& met) const {
    if (lanes.ballot(crosses) == 0) return;
    const Real cosine2 = square(dot(own, spread<Real>(other * (1 / (norm(other) + kTiny))))) / (norm2(own) + kTiny);
    met.crossings = met.crossings + select(crosses, Real(1.0F), Real(0.0F));
    met.sharpness = met.sharpness + select(crosses, crossing_sharpness(cosine2), Real(0.0F));
  }

  /// Crossings on the vertex's edges, and closeness to other edges and vertices. False where there are too many to
  /// judge.
  template <class Lanes, class Real>
  ISOGON_HD bool obstacle_cost(Lanes lanes, const Star& star, const Vec2<Real>& places, Real& cost) const {
    const Vec2d origin = positions[star.centre];
    const float margin = weights.clear_distance * star.unit;
    const float barrier = star.clearance > 0 ? kBarrierReach * star.unit : 0;
    const float furthest = max(max(margin, barrier), shapes != nullptr ? norm(shapes[star.centre].bounds()) : 0);
    Box reach;
    reach.low = {lanes.lowest(places.x) - furthest, lanes.lowest(places.y) - furthest};
    reach.high = {furthest - lanes.lowest(-places.x), furthest - lanes.lowest(-places.y)};
    Box box;
    box.add(narrow(origin + widen(reach.low)));
    box.add(narrow(origin + widen(reach.high)));
    const Vertex* neighbours = graph.targets + star.first_arc;
    for (int i = 0; i < star.degree; ++i) {
      box.add(narrow(positions[neighbours[i]]) - Vec2f{barrier, barrier});
      box.add(narrow(positions[neighbours[i]]) + Vec2f{barrier, barrier});
    }
    const float longest_move = barrier > 0 || shapes != nullptr ? sqrt(-lanes.lowest(-norm2(places))) : 0;

    Obstacles<Real> met{0.0F, 0.0F, 1.0F, furthest * furthest, margin * margin, kHuge, 0.0F};
    for (int i = 0; i < star.degree && shapes != nullptr; ++i)
      met.apart =
          min(met.apart, apartness(places - spread<Real>(star.tips[i]), shapes[star.centre], shapes[neighbours[i]]));
    const bool complete = tree.search_all(lanes, box, weights.search_budget, [&](const Edge& edge) {
      if (edge.u == star.centre || edge.v == star.centre) return;
      const Vec2f a = narrow(positions[edge.u] - origin);
      const Vec2f b = narrow(positions[edge.v] - origin);
      const Vec2f along = b - a;
      const Vec2<Real> from_a = places - spread<Real>(a);
      const auto left = cross(spread<Real>(along), from_a) > 0.0F;
      const std::uint32_t lanes_left = lanes.ballot(left);
      for (int i = 0; i < star.degree; ++i) {
        const Vec2f tip = star.tips[i];
        const bool tip_left = cross(along, tip - a) > 0;
        if ((lanes_left == (tip_left ? 0xffffU : 0U)) | (neighbours[i] == edge.u) | (neighbours[i] == edge.v)) continue;
        const Vec2<Real> own = places - spread<Real>(tip);
        const auto straddled = (cross(own, spread<Real>(a - tip)) > 0.0F) ^ (cross(own, spread<Real>(b - tip)) > 0.0F);
        const auto crosses = straddled & (tip_left ? !left : left);
        add_crossings(lanes, crosses, own, along, met);
      }
      for (int end = 0; end < 2 && (barrier > 0 || shapes != nullptr); ++end)
        meet_vertex(star, places, longest_move, end == 0 ? edge.u : edge.v, end == 0 ? a : b, met);
      if ((max(a.x, b.x) < reach.low.x) | (min(a.x, b.x) > reach.high.x) | (max(a.y, b.y) < reach.low.y) |
          (min(a.y, b.y) > reach.high.y))
        return;
      met.nearest_vertex2 = min(met.nearest_vertex2, min(norm2(from_a), norm2(places - spread<Real>(b))));
      const Real foot = dot(from_a, spread<Real>(along * (1 / (norm2(along) + kTiny))));
      const Real distance2 = norm2(from_a - spread<Real>(along) * min(max(foot, Real(0.0F)), Real(1.0F)));
      met.nearest_edge2 = min(met.nearest_edge2, distance2);
      if (shapes != nullptr) met.pierced = met.pierced + depth_in(shapes[star.centre].beside(along), distance2);
    });
    cost = cost_of(met, star, lanes.pick(met.crossings, 0));
    return complete;
  }

  template <class Real>
  ISOGON_HD Real cost_of(const Obstacles<Real>& met, const Star& star, float crossings_now) const {
    const float margin = weights.clear_distance * star.unit;
    const auto intrusion = [&](const Real& distance2) { return square(1.0F - sqrt(distance2) * (1 / margin)); };
    Real cost = met.crossings * (star.clearance > 0 && crossings_now == 0 ? kForbidden : weights.crossing) +
                met.sharpness * weights.sharp_crossing +
                intrusion(min(met.nearest_edge2, Real(margin * margin))) * weights.near_edge +
                intrusion(met.nearest_vertex2) * weights.near_vertex;
    if (shapes != nullptr)
      cost =
          cost + met.pierced * weights.pierced + select(met.apart < 1.0F, (1.2F - met.apart) * kForbidden, Real(0.0F));
    if (star.clearance == 0) return cost;
    // The fourth root of one over the clearance: steep enough to part what touches, and mild among many near things.
    const auto resistance = [](const Real& clearance2) { return 1.0F / sqrt(sqrt(sqrt(clearance2 + kTiny))) - 1.0F; };
    const Real own2 = min(met.nearest_edge2 * (1 / square(kBarrierReach * star.unit)), Real(1.0F));
    // Where the edges cross many others already, one more that is close misleads little.
    return cost + (resistance(own2) + resistance(met.tightest2)) * (star.clearance / (1 + crossings_now));
  }

  /// From 0, for a line that misses a shape that reaches this far toward it, to 1 for one through its centre.
  template <class Real>
  static ISOGON_HD Real depth_in(float reach, const Real& distance2) {
    return reach > 0 ? max(1.0F - distance2 * (1 / (reach * reach + kTiny)), Real(0.0F)) : Real(0.0F);
  }

  /// Another vertex, at `at`, against the star's edges and shape. It has less room near an edge's far end, to which a
  /// short edge may tie it.
  template <class Real>
  ISOGON_HD void meet_vertex(const Star& star, const Vec2<Real>& places, float longest_move, Vertex other,
                             const Vec2f& at, Obstacles<Real>& met) const {
    const float barrier = star.clearance > 0 ? kBarrierReach * star.unit : 0;
    if (shapes != nullptr)
      met.apart = min(met.apart, apartness(places - spread<Real>(at), shapes[star.centre], shapes[other]));
    const float near = max(barrier, shapes != nullptr ? norm(shapes[other].bounds()) : 0);
    for (int i = 0; i < star.degree; ++i) {
      const Vec2f tip = star.tips[i];
      const Vec2f from_tip = at - tip;
      // Most are too far from every candidate's edge to matter.
      const float length2 = norm2(tip);
      if (norm2(from_tip) < kTiny || square(cross(tip, at)) > square(near + longest_move) * length2 ||
          norm2(from_tip) > 2 * (length2 + square(near + longest_move)))
        continue;
      const Vec2<Real> own = places - spread<Real>(tip);
      const Real foot = min(max(dot(own, spread<Real>(from_tip)) / (norm2(own) + kTiny), Real(0.0F)), Real(1.0F));
      const Real distance2 = norm2(spread<Real>(from_tip) - own * foot);
      const float room2 = min(barrier * barrier, kBarrierReach * kBarrierReach * norm2(from_tip));
      if (room2 > kTiny) met.tightest2 = min(met.tightest2, distance2 * (1 / room2));
      // It is met once for each of its edges.
      if (shapes != nullptr)
        met.pierced = met.pierced + depth_in(shapes[other].beside(tip), distance2) *
                                        (1 / static_cast<float>(max(graph.degree(other), Index{1})));
    }
  }
};

}  // namespace isogon::kernels
