// The forces that turn arcs to point one way.
#pragma once

#include "kernels/forces/settle.h"

namespace isogon::kernels {

struct FlowForces {
  float rest_length;    ///< Of an edge's spring.
  float push;           ///< On the repulsion.
  float pull;           ///< Along the flow on an arc's head, and against it on its tail.
  float least_descent;  ///< An arc that descends less is pulled harder, by `strictness` times what it lacks.
  float strictness;
};

/// One heavy-ball step under springs, repulsion, and a pull on each arc in the direction of y, after the magnetic
/// springs of Sugiyama and Misue.
struct FlowStep {
  static constexpr const char* kName = "flow_step";
  static constexpr Team kTeam = Team::thread;
  static constexpr int kCost = 60;

  GraphView graph;
  const std::int8_t* descents;
  const float* weights;  ///< Null, or for each arc.
  const Push* pushes;
  const Vec2f* positions;
  FlowForces forces;
  float momentum;
  float longest_step;
  Vec2f* previous;  ///< The step before `positions`, replaced by the step after.

  ISOGON_HD void operator()(Index item) const {
    constexpr float kWeakest = 0.01F;
    const auto v = static_cast<Vertex>(item);
    Vec2f force = pushes[v].force * forces.push;
    float stiffness = pushes[v].stiffness * forces.push + kTiny;
    for (Index arc = graph.begin(v); arc < graph.end(v); ++arc) {
      const Vec2f toward = positions[graph.targets[arc]] - positions[v];
      const float weight = weights != nullptr ? max(weights[arc], kWeakest) : 1;
      const auto way = static_cast<float>(descents[arc]);
      const float lack = way != 0 ? max(forces.least_descent - toward.y * way, 0.0F) : 0;
      force += toward * (weight * (1 - forces.rest_length / max(norm(toward), kWeakest)));
      force.y -= way * (weight * forces.pull + forces.strictness * lack);
      stiffness += weight + (way != 0 ? forces.strictness / 2 : 0);
    }
    previous[v] =
        positions[v] + limited((positions[v] - previous[v]) * momentum + force * (1 / stiffness), longest_step);
  }
};

}  // namespace isogon::kernels
