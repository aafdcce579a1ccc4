#pragma once

#include "host/global/coarsen.h"
#include "host/graph/bounds.h"
#include "host/graph/device_graph.h"

namespace isogon::host {

/// Owns the tree of charges for one level, and launches the kernels that compute the repulsion on each vertex.
class Repulsion {
 public:
  /// `decay` and `opening` are those of kernels::Repel.
  Repulsion(kernels::Backend& backend, const Level& level, const Bounds& bounds, float decay, float opening);

  /// Regroups the vertices by where they now are. A stale grouping costs time, not accuracy.
  void sort(const kernels::Vec2f* positions);
  void compute(const kernels::Vec2f* positions);
  /// The same, but each vertex takes a step under its push, in the same launch.
  void settle(const kernels::Settling& settling);

  const Buffer<kernels::Push>& pushes() const { return pushes_; }
  const float* charges() const { return charges_.data(); }

 private:
  void build_tree(const kernels::Vec2f* positions);

  kernels::Backend& backend_;
  Index size_;
  kernels::HilbertCurve curve_;
  int key_bits_;
  float decay_;
  float opening_;
  kernels::ChargeTree tree_;
  Mirror<float> charges_;
  Mirror<std::uint32_t> components_;
  Buffer<kernels::ChargeNode> nodes_;
  Buffer<Vertex> order_;
  Buffer<kernels::Push> pushes_;
};

}  // namespace isogon::host
