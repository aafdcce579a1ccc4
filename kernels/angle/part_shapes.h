#pragma once

#include "kernels/angle/confines.h"
#include "kernels/angle/edge_tree.h"
#include "kernels/core/random.h"

namespace isogon::kernels {

/// One heavy-ball step that parts overlapping vertices along the lines between them. The smaller of two gives way more.
struct PartShapes {
  static constexpr const char* kName = "part_shapes";
  static constexpr Team kTeam = Team::lanes;
  static constexpr int kLanes = kGroupLanes;
  static constexpr int kCost = 200;
  static constexpr int kSearchBudget = 1000;
  static constexpr float kStep = 0.6F;
  EdgeTree tree;  ///< Over a loop at each vertex, in the order of the items.
  const Shape* shapes;
  const std::uint8_t* fixed;
  const Vec2d* positions;
  float momentum;
  Vec2d* previous;  ///< The step before `positions`, replaced by the step after.
  std::uint8_t* overlaps;
  GraphView graph = {};  ///< Only the confines read it.
  Confines confines = {};

  template <class Lanes>
  ISOGON_HD void operator()(Index item, Lanes lanes) const {
    const Vertex v = tree.edges[item].u;
    const Shape own = shapes[v];
    const float size = norm(own.bounds());
    Vec2f push{0, 0};
    float count = 0;
    Box box;
    box.add(narrow(positions[v]), own);
    tree.search(lanes, box, fixed[v] == 0 ? kSearchBudget : 0, [&](const Edge& other) {
      const Vec2f away = narrow(positions[v] - positions[other.u]);
      const float apart = apartness(away, own, shapes[other.u]);
      if (other.u == v || fixed[v] != 0 || apart >= 1) return;
      const float other_area = norm2(shapes[other.u].bounds());
      const float share = fixed[other.u] != 0 ? 1 : other_area / (other_area + size * size);
      push += apart > 0 ? away * (share * (1 / apart - 1)) : random_direction(mix(v, other.u)) * size;
      ++count;
    });
    if (!lanes.leader()) return;
    overlaps[v] = count > 0 ? 1 : 0;
    // A vertex that is free stops, so that the drawing grows no more than it must.
    const Vec2d drift = (positions[v] - previous[v]) * (count > 0 ? momentum : 0.0F);
    previous[v] = positions[v] + drift + widen(push * (2 * kStep / sqrt(max(count, 1.0F))));
    if (confines.apply())
      previous[v] = positions[v] +
                    widen(clamped(narrow(previous[v] - positions[v]), confines.moves_of(graph, positions, v, 0.5F)));
  }
};

}  // namespace isogon::kernels
