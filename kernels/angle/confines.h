// Where a vertex may move: within its group's cell, and so that its arcs keep pointing along the flow.
#pragma once

#include "kernels/core/box.h"
#include "kernels/core/graph_view.h"

namespace isogon::kernels {

/// An upright box, which may be open to any side.
struct Cell {
  Vec2d low{-kHuge, -kHuge};
  Vec2d high{kHuge, kHuge};
};

/// Both limits are upright boxes, so a move is projected onto them by clamping. A vertex that is past a limit already
/// may stay where it is, but go no further.
struct Confines {
  static constexpr float kLeastDescent = 0.42F;  ///< Of an arc along the flow, as a share of its wanted length.

  const Cell* cells = nullptr;            ///< Null, or for each vertex.
  const std::int8_t* descents = nullptr;  ///< Null, or for each arc: 1 if it points along the flow, and -1 if against.
  Vec2f flow{0, 0};                       ///< A unit vector along an axis.

  ISOGON_HD bool apply() const { return cells != nullptr || descents != nullptr; }

  /// The moves that are open to `v`, which is `at`. `toward(u)` leads from it to a neighbour. It uses only this `share`
  /// of each arc's slack: a half, where both ends move at once.
  template <class Toward>
  ISOGON_HD Box moves_of(const GraphView& graph, Vertex v, const Vec2d& at, float share, const Toward& toward) const {
    Box moves{{-kHuge, -kHuge}, {kHuge, kHuge}};
    if (cells != nullptr) moves = {narrow(cells[v].low - at), narrow(cells[v].high - at)};
    for (Index arc = graph.begin(v); descents != nullptr && arc < graph.end(v); ++arc) {
      const Vec2f way = flow * static_cast<float>(descents[arc]);
      const float slack = share * (dot(toward(graph.targets[arc]), way) - kLeastDescent * graph.length(arc));
      if (way.x > 0) moves.high.x = min(moves.high.x, slack);
      if (way.x < 0) moves.low.x = max(moves.low.x, -slack);
      if (way.y > 0) moves.high.y = min(moves.high.y, slack);
      if (way.y < 0) moves.low.y = max(moves.low.y, -slack);
    }
    moves.add(Vec2f{0, 0});
    return moves;
  }

  ISOGON_HD Box moves_of(const GraphView& graph, const Vec2d* positions, Vertex v, float share = 1) const {
    return moves_of(graph, v, positions[v], share, [&](Vertex u) { return narrow(positions[u] - positions[v]); });
  }
};

/// The nearest of the `moves`. A vertex stops a little short of a limit, or many would come to lie along it.
template <class Real>
ISOGON_HD Vec2<Real> clamped(const Vec2<Real>& move, const Box& moves) {
  constexpr float kShareOfWay = 0.6F;
  return {min(max(move.x, Real(kShareOfWay * moves.low.x)), Real(kShareOfWay * moves.high.x)),
          min(max(move.y, Real(kShareOfWay * moves.low.y)), Real(kShareOfWay * moves.high.y))};
}

}  // namespace isogon::kernels
