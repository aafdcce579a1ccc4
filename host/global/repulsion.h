#pragma once

#include "host/graph/bounds.h"
#include "host/graph/device_graph.h"
#include "kernels/forces/repulsion.h"

namespace isogon::host {

/// Owns the tree of charges for one level, and launches the kernels that compute the repulsion on each vertex.
class Repulsion {
 public:
  /// The arrays are in the back end's memory, and must outlive the Repulsion.
  struct Bodies {
    Index count;
    Index component_count;
    const float* charges;
    const std::uint32_t* components;
  };

  /// `decay` is that of kernels::Repel, and `opening` that of kernels::BuildCharges.
  Repulsion(kernels::Backend& backend, const Bodies& bodies, const Bounds& bounds, float decay, float opening);

  /// Regroups the vertices by where they now are. A stale grouping costs time, not accuracy.
  void sort(const kernels::Vec2f* positions);
  void compute(const kernels::Vec2f* positions, kernels::Push* pushes);
  /// Sets each `stiffness` to the sum of force times distance over the other bodies: twice a unit charge's share of the
  /// work that the repulsion does as the drawing grows. Force times position would do for exact forces. But the tree
  /// may show a close pair's huge force to only one of them, and that then outweighs all the rest.
  void measure_work(const kernels::Vec2f* positions, kernels::Push* pushes);

  /// Gives `settle` the vertices' places, and those a step before. It must follow each `sort`.
  void gather(const kernels::Vec2f* positions, const kernels::Vec2f* previous);
  /// Each vertex takes a step under its push. Unless it `walks`, the push from afar is that of the last walk or
  /// `compute`, and there must have been no `sort` since.
  void settle(const kernels::Settling& settling, bool walks);

  /// The same under another force, whose kernel takes the tree, the order and the fields.
  template <class Kernel>
  void move(Kernel kernel) {
    if (kernel.walks) build_tree();
    kernel.tree = tree_;
    kernel.order = order_.data();
    kernel.fields = fields_.data();
    backend_.launch(groups_.size(), kernel);
    tree_.now = 1 - tree_.now;
  }
  const kernels::ChargeTree& tree() const { return tree_; }

  /// The grouping of the last `sort`, which is all that `compute` needs of the past.
  template <class Archive>
  void archive_state(Archive& archive) {
    archive(order_);
  }

 private:
  void build_tree();
  void repel(float decay, bool walks, kernels::Push* pushes, const kernels::Settling& settling);

  kernels::Backend& backend_;
  Bodies bodies_;
  kernels::HilbertCurve curve_;
  float decay_;
  float opening_;
  kernels::ChargeTree tree_;
  Buffer<kernels::BodyGroup> groups_;
  Buffer<kernels::ChargeNode> nodes_;
  Buffer<Vertex> order_;
  Buffer<kernels::Field> fields_;
};

}  // namespace isogon::host
