#pragma once

#include "host/lengths/edge_sets.h"
#include "kernels/linkage/torques.h"

namespace isogon::host {

/// A drawing as the arrays of kernels/linkage.
struct LinkagePlan {
  std::vector<kernels::Joint> joints;
  std::vector<kernels::Corner> corners;  ///< One an arc: the one that follows it anticlockwise.
  std::vector<kernels::Turn> turns;      ///< A swing for each joint, and then a slide for each set of edges.
  std::vector<Index> set_starts;
  std::vector<kernels::JointId> set_bars;
  std::vector<kernels::BarEnds> bars;  ///< Those from one vertex stand together.
  std::vector<kernels::FarJoint> far_joints;
  std::vector<kernels::JointId> of_vertices;
};

/// No turn of the plan moves a `fixed` vertex. Vertices from `first_bend` on are bends in edges.
LinkagePlan plan_linkage(const Graph& graph, const Positions& positions, const EdgeSets& sets,
                         std::span<const std::uint8_t> fixed, Vertex first_bend);

}  // namespace isogon::host
