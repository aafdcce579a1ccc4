// What lies behind the public types.
#pragma once

#include <fmt/format.h>

#include "host/graph/document.h"
#include "isogon/isogon.h"

namespace isogon {

struct Graph::Data {
  std::string path;  ///< Empty unless it was read from a file.
  host::Document document;
  host::Graph graph;
};

struct GraphAccess {
  static const Graph::Data& data(const Graph& graph) { return *graph.data_; }
  static Graph wrap(std::string path, host::Document document, host::Graph graph) {
    return Graph(
        std::make_shared<const Graph::Data>(Graph::Data{std::move(path), std::move(document), std::move(graph)}));
  }
};

inline host::Vec2d checked_point(const Point& point) {
  if (!(std::abs(point.x) <= 1e100 && std::abs(point.y) <= 1e100))
    throw Error(fmt::format("the point ({}, {}) is not finite, or is past 1e100", point.x, point.y));
  return {point.x, point.y};
}

inline host::Vertex checked_vertex(std::size_t vertex, std::size_t count) {
  if (vertex >= count) throw Error(fmt::format("there is no vertex {} among {}", vertex, count));
  return static_cast<host::Vertex>(vertex);
}

}  // namespace isogon
