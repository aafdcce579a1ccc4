// What the angle phase and annealing weigh. It is apart from their kernels, since the planner needs only this.
#pragma once

#include "kernels/angle/angle_cost.h"

namespace isogon::kernels {

/// Weights against those of the angles.
struct Restraint {
  float length = 0;  ///< On the squared relative error of each edge.
  float ink = 0;     ///< On the length of each edge.
  float anchor = 0;  ///< On the squared distance from the start.
};

struct MoveWeights {
  AngleCost angles;
  Restraint in_the_open;
  /// Used when the edge search exceeds its budget. Crossings are not counted, so total edge length is penalised in
  /// their place, and staying near the start keeps vertices apart.
  Restraint in_a_tangle = {};
  Restraint at_own_scale = {};  ///< For a vertex that has a scale of its own, and wants no length.
  /// The largest relative length error allowed. An edge already past it may not get worse. kHuge without given lengths.
  float length_slack;
  float crossing;
  float sharp_crossing = 0;  ///< On `crossing_sharpness`.
  float near_edge;
  float near_vertex;
  float clear_distance;  ///< In units of the star.
  float least_gain;
  int search_budget;
  /// On the barrier that keeps a vertex and an edge from coming to rest on one another, where they may not cross.
  float clearance = 0;
  float pierced = 0;  ///< On an edge that passes through the shape of a vertex not its own.
};

/// Against one crossing at a right angle.
struct AnnealWeights {
  AngleCost at_vertices;
  float angles;
  float sharp_crossing;
  float stress;  ///< For each vertex, on the mean square of (distance / shortest path - 1).
  float near_edge;
  float clear_distance;  ///< In edge lengths. A vertex nearer than this to a foreign edge meets a barrier.
};

}  // namespace isogon::kernels
