#pragma once

#include "kernels/core/graph_view.h"
#include "kernels/core/vec2.h"

namespace isogon::kernels {

/// One heavy-ball step on the sum of squared length errors.
struct FitLengths {
  static constexpr const char* kName = "fit_lengths";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 25;
  GraphView graph;
  const std::uint8_t* fixed;
  const Vec2d* positions;
  double momentum;
  double tolerance;
  bool relative;           ///< Relative errors are what counts, but absolute ones converge sooner.
  Vec2d* previous;         ///< The step before `positions`, replaced by the step after.
  std::uint8_t* strained;  ///< Whether an edge of the vertex is off by more than the tolerance.

  ISOGON_HD void operator()(Index item) const {
    const auto v = static_cast<Vertex>(item);
    Vec2d pull{0, 0};
    double stiffness = 0;
    bool off = false;
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      const Vec2d toward = positions[graph.targets[arc]] - positions[v];
      const double drawn = norm(toward);
      const double wanted = graph.length(arc);
      const double weight = relative ? 1 / (wanted * wanted) : 1;
      if (drawn > 0) pull += toward * (weight * (drawn - wanted) / drawn);
      stiffness += weight;
      off = off || abs(drawn - wanted) > tolerance * wanted;
    }
    strained[v] = off ? 1 : 0;
    const bool moves = fixed[v] == 0 && stiffness > 0;
    previous[v] =
        moves ? positions[v] + (positions[v] - previous[v]) * momentum + pull * (0.9 / stiffness) : positions[v];
  }
};

}  // namespace isogon::kernels
