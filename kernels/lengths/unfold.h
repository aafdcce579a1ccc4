// Sparse stress (Ortmann, Klimenta and Brandes), with edges that can be made far stiffer than its other terms.
//
// The other terms change slowly, so they are summed only now and then, into one spring for each vertex. Sixteen
// consecutive vertices are a group, with a lane each.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/random.h"

namespace isogon::kernels {

/// For each vertex of a group, another and the distance that it wants from it. A gap is the vertex itself, at 0.
struct TermRow {
  Vertex others[kGroupLanes];
  float distances[kGroupLanes];
};

/// Each vertex has terms for so many of its nearest along the graph.
inline constexpr int kNearTerms = 16;

struct UnfoldingGroup {
  float speed_x[kGroupLanes], speed_y[kGroupLanes];
  float held[kGroupLanes];  ///< 1 for a vertex that stays where it is, and otherwise 0.
  /// The spring that stands for all terms but the edges.
  float goal_x[kGroupLanes], goal_y[kGroupLanes], stiffness[kGroupLanes];
};

struct CountEdgeRows {
  static constexpr const char* kName = "count_edge_rows";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 15;
  GraphView graph;
  Index size;
  Index* counts;

  ISOGON_HD void operator()(Index group) const {
    Index most = 0;
    for (Index v = group * kGroupLanes; v < min((group + 1) * kGroupLanes, size); ++v)
      most = max(most, graph.degree(static_cast<Vertex>(v)));
    counts[group] = most;
  }
};

/// It has an item for each lane of each group. Those past the end repeat the last vertex.
struct ListTerms {
  static constexpr const char* kName = "list_terms";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 500;
  /// Only so many of a hub's edges are followed, from a place that differs between the searches.
  static constexpr Index kMostArcsFollowed = 32;
  GraphView graph;
  Index size;
  const Index* edge_starts;
  TermRow* edges;
  TermRow* near;

  struct Term {
    Vertex other;
    float distance;
  };

  /// Dijkstra's search, in a sorted list that begins with the source. Returns its size.
  ISOGON_HD int list_nearest(Vertex v, Term* terms) const {
    int count = 1;
    terms[0] = {v, 0};
    for (int head = 0; head < min(count, kNearTerms); ++head) {
      const Vertex u = terms[head].other;
      const Index spare = graph.degree(u) - kMostArcsFollowed;
      const Index first = graph.begin(u) + (spare > 0 ? static_cast<Index>(mix(u, v) % (spare + 1)) : 0);
      for (Index arc = first; arc < min(graph.end(u), first + kMostArcsFollowed); ++arc) {
        const Term found{graph.targets[arc], terms[head].distance + graph.lengths[arc]};
        int place = 0;
        while (place < min(count, kNearTerms) && terms[place].other != found.other) ++place;
        if (place < count && terms[place].distance <= found.distance) continue;
        count = max(count, place + 1);
        for (; terms[place - 1].distance > found.distance; --place) terms[place] = terms[place - 1];
        terms[place] = found;
      }
    }
    return count;
  }

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(min(item, size - 1));
    const Index group = item / kGroupLanes;
    const auto put = [&](TermRow& row, const Term& term) {
      row.others[item % kGroupLanes] = term.other;
      row.distances[item % kGroupLanes] = term.distance;
    };
    for (Index row = edge_starts[group], arc = graph.begin(v); row < edge_starts[group + 1]; ++row, ++arc)
      put(edges[row], arc < graph.end(v) ? Term{graph.targets[arc], graph.lengths[arc]} : Term{v, 0});

    Term terms[kNearTerms + 1];
    const int count = list_nearest(v, terms);
    for (int i = 1; i <= kNearTerms; ++i) put(near[group * kNearTerms + i - 1], terms[i < count ? i : 0]);
  }
};

/// The vertices that stand for the far parts of the graph.
struct FarTerms {
  Index count;
  const Vertex* pivots;
  const float* members;    ///< How many vertices each pivot stands for.
  const float* distances;  ///< For each group, from each pivot, to each vertex.
  float weight;            ///< For each of those.
  float slack;             ///< The least share of its distance along the graph that a vertex wants from a pivot.
  float least_distance;    ///< A pivot that is nearer counts only as much as one this far.
};

template <class Lanes>
ISOGON_HD Vec2<typename Lanes::Real> places_in_group(Lanes lanes, const Vec2f* positions, Index group, Index size) {
  return lanes.points([&](int lane) -> const Vec2f& { return positions[min(group * kGroupLanes + lane, size - 1)]; });
}

/// The springs on the vertices of a group.
template <class Real>
struct SpringSum {
  Vec2<Real> force{0.0F, 0.0F};
  Real stiffness = 0.0F;

  /// It is at rest at any length from `shortest` to `longest`.
  ISOGON_HD void add(const Vec2<Real>& toward, const Real& shortest, const Real& longest, const Real& weight) {
    const Real drawn = sqrt(norm2(toward) + kTiny);
    force += toward * (weight - weight * min(max(drawn, shortest), longest) / drawn);
    stiffness = stiffness + weight;
  }
};

struct SumStress {
  static constexpr const char* kName = "sum_stress";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 500;
  /// The usual distance between vertices, against that of the last near term. No term counts as nearer.
  static constexpr float kSpacingOverReach = 0.3F;
  Index size;
  const TermRow* near;
  FarTerms far;
  const Vec2f* positions;
  UnfoldingGroup* groups;

  template <class Lanes>
  ISOGON_HD void operator()(Index group, Lanes lanes) const {
    using Real = typename Lanes::Real;
    const Vec2<Real> at = places_in_group(lanes, positions, group, size);
    const TermRow* rows = near + group * kNearTerms;
    Real reach = 0.0F;
    for (int i = 0; i < kNearTerms; ++i) reach = max(reach, lanes.load(rows[i].distances));
    const Real spacing = reach * kSpacingOverReach;
    SpringSum<Real> sum;
    for (int i = 0; i < kNearTerms; ++i) {
      const Real distance = lanes.load(rows[i].distances);
      sum.add(lanes.points(positions, rows[i].others) - at, distance, distance,
              select(distance > 0.0F, 1.0F / square(max(distance, spacing)), Real(0.0F)));
    }
    for (Index p = 0; p < far.count; ++p) {
      const Real distance = lanes.load(far.distances + (group * far.count + p) * kLanes);
      sum.add(spread<Real>(positions[far.pivots[p]]) - at, distance * far.slack, distance,
              far.weight * far.members[p] / square(max(distance, Real(far.least_distance))));
    }
    const Vec2<Real> goal = at + sum.force * (1.0F / sum.stiffness);
    lanes.store(goal.x, groups[group].goal_x);
    lanes.store(goal.y, groups[group].goal_y);
    // In proportion to the edges' stiffness there, so that a town and the country around it stiffen alike.
    lanes.store(sum.stiffness * spacing * sqrt(spacing), groups[group].stiffness);
  }
};

/// One heavy-ball step. Short edges are only a little stiffer than long ones. Otherwise their ends would be slow to
/// follow, and would shake the rest.
struct Unfold {
  static constexpr const char* kName = "unfold";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 80;
  static constexpr float kStep = 1.2F;
  Index size;
  const Index* edge_starts;
  const TermRow* edges;
  float give;  ///< One over the stiffness of the edges against the other terms.
  float momentum;
  float
      inertia;  ///< Mass for each unit of the other terms' stiffness, which keeps a vertex from outrunning their sums.
  const Vec2f* positions;
  UnfoldingGroup* groups;
  Vec2f* next;

  template <class Lanes>
  ISOGON_HD void operator()(Index group, Lanes lanes) const {
    using Real = typename Lanes::Real;
    UnfoldingGroup& own = groups[group];
    const Vec2<Real> at = places_in_group(lanes, positions, group, size);
    const Real tie = lanes.load(own.stiffness) * give;
    SpringSum<Real> sum{(Vec2<Real>{lanes.load(own.goal_x), lanes.load(own.goal_y)} - at) * tie, tie};
    for (Index row = edge_starts[group]; row < edge_starts[group + 1]; ++row) {
      const Real length = lanes.load(edges[row].distances);
      sum.add(lanes.points(positions, edges[row].others) - at, length, length,
              select(length > 0.0F, 1.0F / sqrt(length + kTiny), Real(0.0F)));
    }
    const Vec2<Real> move = Vec2<Real>{lanes.load(own.speed_x), lanes.load(own.speed_y)} * Real(momentum) +
                            sum.force * ((1.0F - lanes.load(own.held)) * kStep / (sum.stiffness + tie * inertia));
    lanes.store(move.x, own.speed_x);
    lanes.store(move.y, own.speed_y);
    lanes.for_each(at.x + move.x, at.y + move.y, tie, [&](int lane, float x, float y, float /*tie*/) {
      if (group * kLanes + lane < size) next[group * kLanes + lane] = {x, y};
    });
  }
};

}  // namespace isogon::kernels
