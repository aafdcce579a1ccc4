#pragma once

#include "host/graph/graph.h"

namespace isogon::host {

/// Component c is `order[starts[c]]` up to `order[starts[c + 1]]`.
struct Components {
  std::vector<Vertex> order;
  std::vector<Vertex> starts{0};

  Vertex count() const { return static_cast<Vertex>(starts.size() - 1); }
  Vertex size(Vertex c) const { return starts[c + 1] - starts[c]; }
};

/// The largest comes first. Each is in breadth-first order, which keeps neighbours close in memory. Components that
/// share a group count as one.
Components find_components(const Graph& graph);

}  // namespace isogon::host
