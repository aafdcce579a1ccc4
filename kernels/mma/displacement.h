// The MMA displacement of each vertex, with one kernel for each class of degree.
#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/heading.h"
#include "kernels/mma/exact.h"

namespace isogon::kernels {

/// Up to this degree all pairs of edges are compared. A hub, above it, has its edges sorted.
inline constexpr int kMaxPairwiseDegree = 24;

/// A vertex that has stayed put for this many visits is asleep.
inline constexpr std::uint8_t kAsleep = 3;

struct MmaProblem {
  GraphView graph;
  const Vec2d* positions;
  const Vertex* vertices;    ///< The items of the launch.
  const std::uint8_t* rest;  ///< Visits without a move, or null.
  double radius;
  double nearest_share;           ///< The radius is at most this share of the distance to the nearest neighbour.
  int grid;                       ///< Grid steps in one radius.
  Vec2d* displacements;           ///< One an item.
  const float* scales = nullptr;  ///< Where a vertex has one above 0, the radius is at most `scale_share` of it.
  double scale_share = 0;

  /// Zero for a vertex that is not to move.
  ISOGON_HD double radius_at(Vertex v) const {
    if (rest != nullptr && rest[v] >= kAsleep) return 0;
    double nearest2 = 1e300;
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc)
      nearest2 = min(nearest2, norm2(positions[graph.targets[arc]] - positions[v]));
    const double own = scales != nullptr && scales[v] > 0 ? scale_share * scales[v] : radius;
    return min(own, nearest_share * sqrt(nearest2));
  }

  ISOGON_HD Vec2d neighbour(Vertex v, Index arc, double scale) const {
    return (positions[graph.targets[arc]] - positions[v]) * scale;
  }
};

/// Degrees 0 to 3, solved.
struct MmaExact {
  static constexpr const char* kName = "mma_exact";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 100;
  MmaProblem problem;

  ISOGON_HD void operator()(Index item) const {
    const Vertex v = problem.vertices[item];
    const Index degree = problem.graph.degree(v);
    const double radius = degree < 2 ? 0 : problem.radius_at(v);
    Vec2d move{0, 0};
    if (radius > 0) {
      const Index arc = problem.graph.begin(v);
      const Vec2d a = problem.neighbour(v, arc, 1 / radius);
      const Vec2d b = problem.neighbour(v, arc + 1, 1 / radius);
      move = degree == 2 ? mma_degree2(a, b) : mma_degree3(a, b, problem.neighbour(v, arc + 2, 1 / radius));
    }
    problem.displacements[item] = move * radius;
  }
};

/// Walks the grid points of the unit disc. The centre comes first, so that it wins ties.
struct DiscGrid {
  int steps;
  int column = 0;
  int row = 0;

  ISOGON_HD bool done() const { return column > steps; }
  ISOGON_HD Vec2d point() const { return Vec2d{1.0 * column, 1.0 * row} * (1.0 / steps); }

  /// Rows and columns run 0, -1, 1, -2, 2 and so on.
  ISOGON_HD void advance() {
    row = row < 0 ? -row : -row - 1;
    if (column * column + row * row <= steps * steps) return;
    row = 0;
    column = column == steps ? steps + 1 : (column < 0 ? -column : -column - 1);
  }
};

/// Degrees 4 to kMaxPairwiseDegree: a lane for each grid point.
struct MmaGrid {
  static constexpr const char* kName = "mma_grid";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kWarpLanes;
  static constexpr int kCost = 200;
  MmaProblem problem;
  const float* grid_x;  ///< The points of DiscGrid, padded with the centre to whole warps.
  const float* grid_y;
  Index grid_size;

  template <class Lanes>
  ISOGON_HD void operator()(Index item, Lanes lanes) const {
    using Real = typename Lanes::Real;
    using Bits = typename Lanes::Bits;
    const Vertex v = problem.vertices[item];
    const double radius = problem.radius_at(v);
    const Index first = problem.graph.begin(v);
    const Index degree = problem.graph.degree(v);
    Index best = 0;
    float widest = -1;
    for (Index base = 0; base < grid_size && radius > 0; base += kLanes) {
      const Vec2<Real> point{lanes.load(grid_x + base), lanes.load(grid_y + base)};
      Bits headings[kMaxPairwiseDegree];
      Bits narrowest = kFullTurn;
      for (Index i = 0; i < degree; ++i) {
        headings[i] = heading_of(spread<Real>(narrow(problem.neighbour(v, first + i, 1 / radius))) - point);
        for (Index j = 0; j < i; ++j) narrowest = min(narrowest, separation(headings[i], headings[j]));
      }
      const Real width = in_turns(narrowest);
      const float widest_here = -lanes.lowest(-width);
      if (widest_here > widest) {
        widest = widest_here;
        best = base + lowest_bit(lanes.ballot(width == widest_here));
      }
    }
    // The table is rounded to floats; the move itself is the exact grid point.
    const auto exact = [&](float x) { return ::rint(static_cast<double>(x) * problem.grid) / problem.grid; };
    if (lanes.leader()) problem.displacements[item] = Vec2d{exact(grid_x[best]), exact(grid_y[best])} * radius;
  }
};

/// Hubs: a block sorts the edges as seen from each grid point.
struct MmaHub {
  static constexpr const char* kName = "mma_hub";
  static constexpr Team kTeam = Team::block;
  static constexpr int kCost = 20000;
  MmaProblem problem;
  Heading* scratch;   ///< One an arc.
  Vec2f* narrowests;  ///< Null, or for each item its narrowest angle in turns: where it is, and at the best point.

  template <class Block>
  ISOGON_HD void operator()(Index item, Block block) const {
    const Vertex v = problem.vertices[item];
    const double radius = problem.radius_at(v);
    const Index first = problem.graph.begin(v);
    const Index degree = problem.graph.degree(v);
    Heading* ring = scratch + first;
    Vec2d best{0, 0};
    Heading widest = 0;
    Heading at_centre = 0;
    for (DiscGrid grid{problem.grid}; !grid.done() && radius > 0; grid.advance()) {
      for (Index i = Block::rank(); i < degree; i += Block::size())
        ring[i] = heading_of(narrow(problem.neighbour(v, first + i, 1 / radius) - grid.point()));
      Block::sort(ring, degree);
      Heading narrowest = kFullTurn;
      for (Index i = Block::rank(); i < degree; i += Block::size())
        narrowest = min(narrowest, ring[i] - ring[i > 0 ? i - 1 : degree - 1]);
      narrowest = block.lowest(narrowest);
      if (grid.column == 0 && grid.row == 0) at_centre = narrowest;
      if (narrowest > widest) {
        widest = narrowest;
        best = grid.point();
      }
    }
    if (Block::rank() != 0) return;
    problem.displacements[item] = best * radius;
    if (narrowests != nullptr) narrowests[item] = {in_turns(at_centre), in_turns(widest)};
  }
};

}  // namespace isogon::kernels
