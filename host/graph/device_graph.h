#pragma once

#include "host/graph/graph.h"
#include "kernels/angle/confines.h"
#include "kernels/backend.h"

namespace isogon::host {

using kernels::Buffer;
using kernels::Mirror;

/// A short job on fewer vertices is over on the CPU before a GPU would have its copies.
inline constexpr Index kLeastWorthCopying = 2000;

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

/// A graph's flow, and the cells of its groups, where kernels can read them. `cells` may be empty.
class DeviceConfines {
 public:
  DeviceConfines(kernels::Backend& backend, const Graph& graph, std::span<const kernels::Cell> cells)
      : cells_(backend, cells), descents_(backend, graph.descents), flow_(narrow(graph.flow)) {}
  kernels::Confines view() const { return {cells_.data(), descents_.data(), flow_}; }

 private:
  Mirror<kernels::Cell> cells_;
  Mirror<std::int8_t> descents_;
  kernels::Vec2f flow_;
};

}  // namespace isogon::host
