// Simulated annealing of a small component, after Davidson and Harel, with a team for each chain. A visit to a vertex
// tries sixteen places, a lane each, and takes one by the heat-bath rule in place of their Metropolis rule.
#pragma once

#include "kernels/angle/judge.h"

namespace isogon::kernels {

/// How one sweep is made.
struct AnnealSweep {
  float temperature;
  float reach;     ///< Of the longest move, in edge lengths.
  float barriers;  ///< The share of their weight that the barriers have. While it is low, vertices pass over edges.
  bool solves_mma;
};

struct AnnealedComponent {
  Vertex first;
  Vertex last;
  Index first_edge;  ///< Its edges are padded to whole groups with loops at `first`.
  Index last_edge;
  Index first_pair;
  Vec2d centre;  ///< The kernel works in floats, around this.
};

struct Anneal {
  static constexpr const char* kName = "anneal";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 1'000'000;
  static constexpr int kPlannedLanes = 2;  ///< Lane 0 stays, and lane 1 is the MMA point.

  GraphView graph;  ///< No degree is above kMaxPairwiseDegree.
  const AnnealedComponent* components;
  const Vertex* edge_starts;
  const Vertex* edge_ends;
  const float* inverse_paths;  ///< For each component a square matrix, with zeros on its diagonal.
  const float* pattern_x;
  const float* pattern_y;
  AnnealWeights weights;
  const AnnealSweep* sweeps;
  Index sweep_count;
  std::uint64_t seed;
  Index chains;  ///< Of each component. Each chain has a copy of the whole of `positions` and `headings`.
  Vertex vertex_count;
  Vec2f* positions;
  Heading* headings;
  float* energies;  ///< One an item, at the end. May be null.
  Confines confines = {};
  Index first_sweep = 0;  ///< The number of this launch's first among the sweeps that have this seed.

  struct Chain {
    AnnealedComponent component;
    Vec2f* at;
    Heading* headings;
  };

  /// The terms of the energy that depend on one vertex.
  template <class Real>
  struct Terms {
    Real crossings = 0.0F;
    Real sharpness = 0.0F;
    Real nearness = 0.0F;
    Real stress = 0.0F;
    Real own_angles = 0.0F;
    Real neighbours_angles = 0.0F;
  };

  /// A vertex's edges, from each neighbour to the places that are tried.
  template <class Real>
  struct Star {
    Vertex centre;
    int degree;
    const Vertex* neighbours;
    Vec2<Real> places;
    Vec2<Real> directions[kMaxPairwiseDegree];
    Real lengths[kMaxPairwiseDegree];
  };

  template <class Lanes>
  ISOGON_HD void operator()(Index item, Lanes lanes) const {
    const Index copy = item % chains;
    const Chain chain{components[item / chains], positions + copy * vertex_count,
                      headings + copy * graph.begin(vertex_count)};
    for (Vertex v = chain.component.first; v < chain.component.last && lanes.leader(); ++v) measure_headings(chain, v);
    lanes.wait();
    // The energy is taken in one more sweep, which moves nothing, so that the costs are compiled only once.
    float energy = 0;
    for (Index sweep = 0; sweep < sweep_count + (energies != nullptr ? 1 : 0); ++sweep) {
      const std::uint64_t sweep_seed = mix(mix(seed, copy), first_sweep + sweep);
      const bool moves = sweep < sweep_count;
      for (Vertex v = chain.component.first; v < chain.component.last; ++v) {
        const std::uint64_t random = mix(sweep_seed, v - chain.component.first);
        const auto places =
            moves ? candidates(lanes, chain, v, sweeps[sweep], random) : spread<typename Lanes::Real>(chain.at[v]);
        const auto terms = terms_at(lanes, chain, v, places);
        if (moves)
          move(lanes, chain, v, places,
               cost_of(terms, sweeps[sweep].barriers) + noise(lanes, random) * sweeps[sweep].temperature);
        else
          energy += lanes.pick(share_of_energy(terms), 0);
      }
    }
    if (energies != nullptr && lanes.leader()) energies[item] = energy;
  }

  ISOGON_HD void measure_headings(const Chain& chain, Vertex v) const {
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      const Vertex u = graph.targets[arc];
      const Heading heading = heading_of(chain.at[max(u, v)] - chain.at[min(u, v)]) + (v < u ? 0 : kHalfTurn);
      chain.headings[arc] = heading;
      chain.headings[find_sorted(graph.targets, graph.begin(u), graph.end(u), v)] = heading + kHalfTurn;
    }
  }

  /// Exact at degrees 2 and 3, within half the distance to the nearest neighbour. Above, the sampled places are the
  /// grid.
  ISOGON_HD Vec2f mma_move(const Chain& chain, Vertex v) const {
    const Index degree = graph.degree(v);
    if (degree < 2 || degree > 3) return {0, 0};
    const auto tip = [&](Index i) { return widen(chain.at[graph.targets[graph.begin(v) + i]] - chain.at[v]); };
    const double radius = sqrt(min(min(norm2(tip(0)), norm2(tip(1))), norm2(tip(degree - 1)))) / 2;
    if (!(radius > 0)) return {0, 0};
    const Vec2d a = tip(0) * (1 / radius);
    const Vec2d b = tip(1) * (1 / radius);
    return narrow((degree == 2 ? mma_degree2(a, b) : mma_degree3(a, b, tip(2) * (1 / radius))) * radius);
  }

  template <class Lanes, class Real = typename Lanes::Real>
  ISOGON_HD Vec2<Real> candidates(Lanes lanes, const Chain& chain, Vertex v, const AnnealSweep& sweep,
                                  std::uint64_t random) const {
    constexpr float kLeastStretch = 0.7F;  // So that the spiral's radii differ from visit to visit.
    const float stretch = kLeastStretch + (1 - kLeastStretch) * unit_interval(random >> 24U);
    const Vec2<Real> sampled = times(Vec2<Real>{lanes.load(pattern_x), lanes.load(pattern_y)},
                                     spread<Real>(random_direction(random) * (sweep.reach * stretch)));
    const Vec2f mma = sweep.solves_mma ? limited(mma_move(chain, v), sweep.reach) : Vec2f{0, 0};
    const auto is_mma = lanes.bits([](int lane) { return static_cast<std::uint32_t>(lane); }) == 1U;
    const Vec2<Real> planned = spread<Real>(mma) * select(is_mma, Real(1.0F), Real(0.0F));
    if (!confines.apply()) return spread<Real>(chain.at[v]) + sampled + planned;
    const Box moves = confines.moves_of(graph, v, chain.component.centre + widen(chain.at[v]), 1,
                                        [&](Vertex u) { return chain.at[u] - chain.at[v]; });
    return spread<Real>(chain.at[v]) + clamped(sampled + planned, moves);
  }

  /// The least of cost + temperature * noise is a draw from the Boltzmann distribution: the Gumbel-max trick. A float's
  /// bits stand in for its logarithm.
  template <class Lanes, class Real = typename Lanes::Real>
  ISOGON_HD Real noise(Lanes lanes, std::uint64_t random) const {
    auto bits = lanes.bits([](int lane) { return static_cast<std::uint32_t>(lane); }) * 0x9e3779b9U +
                static_cast<std::uint32_t>(random >> 32U);
    bits = (bits ^ (bits >> 16U)) * 0x85ebca6bU;
    bits = (bits ^ (bits >> 13U)) * 0xc2b2ae35U;
    const auto rough_log = [](const Real& x) {
      return to_real(as_bits(x) - as_bits(1.0F)) * (std::numbers::ln2_v<float> / 8388608);
    };
    return rough_log(-rough_log((to_real(bits >> 9U) + 0.5F) * (1.0F / 8388608)));
  }

  template <class Lanes, class Real>
  ISOGON_HD void move(Lanes lanes, const Chain& chain, Vertex v, const Vec2<Real>& places, const Real& cost) const {
    const std::uint32_t lowest = lanes.ballot(cost == lanes.lowest(cost));
    const int best = lowest != 0 ? lowest_bit(lowest) : 0;
    if (best == 0) return;
    const Vec2f place{lanes.pick(places.x, best), lanes.pick(places.y, best)};
    lanes.wait();
    if (lanes.leader()) {
      chain.at[v] = place;
      measure_headings(chain, v);
    }
    lanes.wait();
  }

  template <class Real>
  ISOGON_HD Real cost_of(const Terms<Real>& terms, float barriers) const {
    return terms.crossings + terms.stress * weights.stress +
           (terms.own_angles + terms.neighbours_angles) * (weights.angles * sqrt(barriers)) +
           (terms.sharpness * weights.sharp_crossing + terms.nearness * weights.near_edge) * barriers;
  }

  /// Four vertices see each crossing, three each vertex near an edge, and two each distance.
  template <class Real>
  ISOGON_HD Real share_of_energy(const Terms<Real>& terms) const {
    return cost_of(Terms<Real>{terms.crossings * 0.25F, terms.sharpness * 0.25F, terms.nearness * (1.0F / 3),
                               terms.stress * 0.5F, terms.own_angles},
                   1);
  }

  template <class Lanes, class Real>
  ISOGON_HD Terms<Real> terms_at(Lanes lanes, const Chain& chain, Vertex v, const Vec2<Real>& places) const {
    Terms<Real> terms;
    Star<Real> star;
    star.centre = v;
    star.degree = static_cast<int>(graph.degree(v));
    star.neighbours = graph.targets + graph.begin(v);
    star.places = places;
    Box box{{lanes.lowest(places.x), lanes.lowest(places.y)}, {-lanes.lowest(-places.x), -lanes.lowest(-places.y)}};
    const AnglesAround around{graph, chain.headings, nullptr, weights.at_vertices, vertex_count};
    typename Lanes::Bits own[kMaxPairwiseDegree];
    for (int i = 0; i < star.degree; ++i) {
      const Vec2f tip = chain.at[star.neighbours[i]];
      const Vec2<Real> edge = places - spread<Real>(tip);
      box.add(tip);
      star.lengths[i] = norm(edge);
      star.directions[i] = edge * (1.0F / (star.lengths[i] + kTiny));
      own[i] = heading_of(edge) + kHalfTurn;
      terms.neighbours_angles = terms.neighbours_angles + around.cost_at_neighbour<Real>(graph.begin(v) + i, own[i]);
    }
    terms.own_angles = weights.at_vertices.at_vertex<Real>(own, star.degree);
    const Vec2f margin{weights.clear_distance, weights.clear_distance};
    box = {box.low - margin, box.high + margin};
    meet_edges(lanes, chain, star, box, terms);
    meet_vertices(lanes, chain, star, box, terms);
    return terms;
  }

  template <class Lanes, class Real>
  ISOGON_HD void add_nearness(Lanes lanes, const Real& distance2, Terms<Real>& terms) const {
    constexpr float kSoftening = 1e-3F;
    const float clear2 = square(weights.clear_distance);
    if (lanes.ballot(distance2 < clear2) != 0)
      terms.nearness = terms.nearness + max(clear2 - distance2, Real(0.0F)) / (distance2 + kSoftening * clear2);
  }

  /// The lanes first sift the edges by their boxes, and then judge each that is left against their own places.
  template <class Lanes, class Real>
  ISOGON_HD void meet_edges(Lanes lanes, const Chain& chain, const Star<Real>& star, const Box& box,
                            Terms<Real>& terms) const {
    for (Index group = chain.component.first_edge; group < chain.component.last_edge; group += kLanes) {
      const Vec2<Real> a = lanes.points(chain.at, edge_starts + group);
      const Vec2<Real> b = lanes.points(chain.at, edge_ends + group);
      for (std::uint32_t near = lanes.ballot((min(a.x, b.x) <= box.high.x) & (max(a.x, b.x) >= box.low.x) &
                                             (min(a.y, b.y) <= box.high.y) & (max(a.y, b.y) >= box.low.y));
           near != 0; near &= near - 1) {
        const Edge edge{edge_starts[group + lowest_bit(near)], edge_ends[group + lowest_bit(near)]};
        if (edge.u != star.centre && edge.v != star.centre && edge.u != edge.v)
          meet_edge(lanes, chain, star, edge, terms);
      }
    }
  }

  template <class Lanes, class Real>
  ISOGON_HD void meet_edge(Lanes lanes, const Chain& chain, const Star<Real>& star, const Edge& edge,
                           Terms<Real>& terms) const {
    const Vec2f a = chain.at[edge.u];
    const Vec2f b = chain.at[edge.v];
    const float length = norm(b - a);
    const Vec2f along = (b - a) * (1 / (length + kTiny));
    const Vec2<Real> from_a = star.places - spread<Real>(a);
    const Real beside = cross(spread<Real>(along), from_a);
    const Real ahead = dot(spread<Real>(along), from_a);
    add_nearness(lanes, square(beside) + square(max(max(-ahead, ahead - length), Real(0.0F))), terms);
    for (int i = 0; i < star.degree; ++i) {
      const Vertex u = star.neighbours[i];
      const Vec2f tip = chain.at[u];
      // An edge that ends at the tip makes the second product 0.
      const auto crosses =
          (beside * cross(along, tip - a) < 0.0F) &
          (cross(star.directions[i], spread<Real>(a - tip)) * cross(star.directions[i], spread<Real>(b - tip)) < 0.0F);
      if (lanes.ballot(crosses) == 0) continue;
      const Real sharpness = crossing_sharpness(square(dot(star.directions[i], spread<Real>(along))));
      terms.crossings = terms.crossings + select(crosses, Real(1.0F), Real(0.0F));
      terms.sharpness = terms.sharpness + select(crosses, sharpness, Real(0.0F));
    }
  }

  template <class Lanes, class Real>
  ISOGON_HD void meet_vertices(Lanes lanes, const Chain& chain, const Star<Real>& star, const Box& box,
                               Terms<Real>& terms) const {
    const Vertex first = chain.component.first;
    const Vertex size = chain.component.last - first;
    const float* inverses = inverse_paths + chain.component.first_pair + Index{star.centre - first} * size;
    Real stress = 0.0F;
    for (Vertex u = 0; u < size; ++u)
      stress = stress + square(norm(star.places - spread<Real>(chain.at[first + u])) * inverses[u] - 1.0F);
    terms.stress = stress * (1 / static_cast<float>(size));
    for (Vertex u = first; u < chain.component.last; ++u) {
      const Vec2f at = chain.at[u];
      if ((at.x < box.low.x) | (at.x > box.high.x) | (at.y < box.low.y) | (at.y > box.high.y) | (u == star.centre))
        continue;
      for (int i = 0; i < star.degree; ++i) {
        if (star.neighbours[i] == u) continue;
        const Vec2<Real> from_tip = spread<Real>(at - chain.at[star.neighbours[i]]);
        const Real ahead = dot(star.directions[i], from_tip);
        add_nearness(
            lanes,
            square(cross(star.directions[i], from_tip)) + square(max(max(-ahead, ahead - star.lengths[i]), Real(0.0F))),
            terms);
      }
    }
  }
};

}  // namespace isogon::kernels
