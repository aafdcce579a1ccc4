// What lies behind the public types.
#pragma once

#include "host/graph/document.h"
#include "host/graph/drawing.h"
#include "isogon/isogon.h"

namespace isogon {

struct Graph::Data {
  host::Document document;
  host::Graph graph;
};

struct GraphAccess {
  static const Graph::Data& data(const Graph& graph) { return *graph.data_; }
  static Graph wrap(host::Document document) {
    host::Graph graph = document.graph();
    return Graph(std::make_shared<const Graph::Data>(Graph::Data{std::move(document), std::move(graph)}));
  }
};

/// Throws Error if the drawing does not fit the graph.
host::Drawing internal_drawing(const Graph& graph, const Drawing& drawing);

}  // namespace isogon
