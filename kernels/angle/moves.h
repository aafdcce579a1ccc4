// Vetting and making the moves that the judge proposes, and keeping the headings up to date.
#pragma once

#include "kernels/angle/judge.h"

namespace isogon::kernels {

/// Refuses each move that could make two edges cross that do not cross now, whichever of the other moves are made.
struct GuardCrossings {
  static constexpr const char* kName = "guard_crossings";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 300;
  static constexpr int kSearchBudget = 2048;
  GraphView graph;
  EdgeTree tree;
  const Vertex* vertices;
  const Vec2d* positions;
  const Vec2d* proposals;
  std::uint8_t* refused;        ///< One an item.
  const std::uint8_t* guarded;  ///< For each vertex.

  template <class Lanes>
  ISOGON_HD void operator()(Index item, Lanes lanes) const {
    const Vertex v = vertices[item];
    bool refuse = false;
    if (guarded[v] != 0 && !(proposals[v] == positions[v])) {
      Box box;
      box.add(narrow(proposals[v]));
      for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) box.add(narrow(positions[graph.targets[arc]]));
      const bool complete = tree.search_all(lanes, box, kSearchBudget,
                                            [&](const Edge& edge) { refuse = refuse || could_newly_cross(v, edge); });
      refuse = refuse || !complete;
    }
    if (lanes.leader()) refused[item] = refuse ? 1 : 0;
  }

  ISOGON_HD bool could_newly_cross(Vertex v, const Edge& edge) const {
    if (edge.u == v || edge.v == v) return false;
    // Neighbours never move together, so the other edge is either where it is or where it is proposed to be.
    const bool moves = !(positions[edge.u] == proposals[edge.u] && positions[edge.v] == proposals[edge.v]);
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      const Vertex u = graph.targets[arc];
      if (edge.u == u || edge.v == u) continue;
      const bool crosses = segments_cross(proposals[v], positions[u], positions[edge.u], positions[edge.v]) ||
                           (moves && segments_cross(proposals[v], positions[u], proposals[edge.u], proposals[edge.v]));
      if (crosses && !segments_cross(positions[v], positions[u], positions[edge.u], positions[edge.v])) return true;
    }
    return false;
  }
};

/// Makes the moves. The vertices of one launch are not adjacent, so no two write the same arc.
struct Move {
  static constexpr const char* kName = "move";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 40;
  GraphView graph;
  const Vertex* vertices;
  const std::uint8_t* refused;  ///< May be null.
  Vec2d* proposals;
  Vec2d* positions;
  Heading* headings;
  std::uint8_t* moved;

  ISOGON_HD void operator()(Index item) const {
    const Vertex v = vertices[item];
    if (refused != nullptr && refused[item] != 0) proposals[v] = positions[v];
    moved[v] = proposals[v] == positions[v] ? 0 : 1;
    if (moved[v] == 0) return;
    positions[v] = proposals[v];
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      const Vertex u = graph.targets[arc];
      const Heading heading = arc_heading(positions, v, u);
      headings[arc] = heading;
      headings[find_sorted(graph.targets, graph.begin(u), graph.end(u), v)] = heading + kHalfTurn;
    }
  }

  /// Measured from the lower vertex, so that it does not matter which end moved last.
  static ISOGON_HD Heading arc_heading(const Vec2d* positions, Vertex from, Vertex to) {
    return heading_of(narrow(positions[max(from, to)] - positions[min(from, to)])) + (from < to ? 0 : kHalfTurn);
  }
};

struct MeasureHeadings {
  static constexpr const char* kName = "measure_headings";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 30;
  GraphView graph;
  const Vec2d* positions;
  Heading* headings;

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      headings[arc] = Move::arc_heading(positions, v, graph.targets[arc]);
  }
};

struct SortRings {
  static constexpr const char* kName = "sort_rings";
  static constexpr Team kTeam = Team::block;
  static constexpr int kCost = 2000;
  GraphView graph;
  const Vertex* hubs;
  const Heading* headings;
  Heading* rings;

  template <class Block>
  ISOGON_HD void operator()(Index item, Block /*block*/) const {
    const Vertex v = hubs[item];
    for (Index arc = graph.begin(v) + Block::rank(); arc < graph.end(v); arc += Block::size())
      rings[arc] = headings[arc];
    Block::sort(rings + graph.begin(v), graph.degree(v));
  }
};

struct WakeAll {
  static constexpr const char* kName = "wake_all";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 1;
  std::uint8_t* rest;
  const std::uint8_t* in_networks;  ///< Null, or for each vertex whether its edges are left out of the edge tree.
  Surroundings* surroundings;

  ISOGON_HD void operator()(Index v) const {
    rest[v] = 0;
    surroundings[v] = in_networks != nullptr && in_networks[v] != 0 ? Surroundings::tangled : Surroundings::obstructed;
  }
};

/// After a sweep, a vertex wakes if it or a neighbour moved, and otherwise gets sleepier.
struct UpdateRest {
  static constexpr const char* kName = "update_rest";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 5;
  GraphView graph;
  const std::uint8_t* moved;
  std::uint8_t* rest;

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    std::uint8_t stirred = moved[v];
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) stirred |= moved[graph.targets[arc]];
    rest[v] = stirred != 0 ? 0 : static_cast<std::uint8_t>(min(rest[v] + 1, int{kAsleep}));
  }
};

}  // namespace isogon::kernels
