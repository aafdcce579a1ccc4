// Asks for the memory of the items to come, for the kernels that would otherwise wait for it. A GPU hides that wait
// behind its other threads.
#pragma once

#include <concepts>

#include "kernels/core/graph_view.h"
#include "kernels/core/heading.h"
#include "kernels/kernel_list.h"

namespace isogon::kernels {

/// What a kernel reads around each of its vertices.
struct StarReads {
  GraphView graph;
  const Vertex* vertices;
  const Vec2d* positions;
  const Vec2d* own = nullptr;         ///< Null, or another array that it reads at the vertex.
  const Heading* headings = nullptr;  ///< Null, or read at the vertex and its neighbours.

  /// Each link of the chain from a vertex to its neighbours' headings is fetched some items after the one before it.
  ISOGON_HD void prefetch(Index item, Index last) const {
    constexpr Index kLead = 2;
    if (item + 4 * kLead >= last) return;
    const Vertex far = vertices[item + 4 * kLead];
    __builtin_prefetch(graph.offsets + far);
    __builtin_prefetch(positions + far);
    if (own != nullptr) __builtin_prefetch(own + far);
    __builtin_prefetch(graph.targets + graph.begin(vertices[item + 3 * kLead]));
    const Vertex nearer = vertices[item + 2 * kLead];
    for (Index arc = graph.begin(nearer); arc < graph.end(nearer); ++arc) {
      __builtin_prefetch(positions + graph.targets[arc]);
      if (headings != nullptr) __builtin_prefetch(graph.offsets + graph.targets[arc]);
    }
    if (headings == nullptr) return;
    const Vertex next = vertices[item + kLead];
    __builtin_prefetch(headings + graph.begin(next));
    for (Index arc = graph.begin(next); arc < graph.end(next); ++arc)
      __builtin_prefetch(headings + graph.begin(graph.targets[arc]));
  }
};

template <class Kernel>
ISOGON_HD void prefetch(const Kernel& kernel, Index item, Index last) {
  if constexpr (std::same_as<Kernel, MmaGrid> || std::same_as<Kernel, MmaExact>) {
    StarReads{kernel.problem.graph, kernel.problem.vertices, kernel.problem.positions}.prefetch(item, last);
  } else if constexpr (std::same_as<Kernel, Judge>) {
    StarReads{kernel.graph, kernel.vertices, kernel.positions, kernel.anchors, kernel.headings}.prefetch(item, last);
  } else if constexpr (std::same_as<Kernel, Move>) {
    StarReads{kernel.graph, kernel.vertices, kernel.positions, kernel.proposals, kernel.headings}.prefetch(item, last);
  }
}

}  // namespace isogon::kernels
