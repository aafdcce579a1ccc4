#pragma once

#include "host/graph/graph.h"
#include "kernels/backend.h"

namespace isogon::host {

using kernels::Buffer;
using kernels::Mirror;

/// A graph where kernels can read it.
class DeviceGraph {
 public:
  DeviceGraph(kernels::Backend& backend, const Graph& graph)
      : offsets_(backend, graph.offsets), targets_(backend, graph.targets), lengths_(backend, graph.lengths) {}

  kernels::GraphView view() const { return {offsets_.data(), targets_.data(), lengths_.data()}; }

 private:
  Mirror<Index> offsets_;
  Mirror<Vertex> targets_;
  Mirror<float> lengths_;
};

}  // namespace isogon::host
