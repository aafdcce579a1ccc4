#pragma once

#include <functional>

#include "io/graphviz/dot_geometry.h"
#include "io/graphviz/dot_settings.h"

namespace isogon::io {

/// What a picture adds to the DOT. Settings start with a comma, and overrule the file's own.
struct DotAdditions {
  std::string defaults = {};  ///< Statements that come before the nodes.
  std::string of_graph = {};
  std::function<std::string(Vertex)> of_vertex = [](Vertex /*v*/) { return ""; };
  std::function<std::string(Index)> of_edge = [](Index /*e*/) { return ""; };
};

/// Gives `put` the drawing as DOT, in pieces, with positions in points for `neato -n2`. The closing brace is left out.
void put_dot(const Product& product, const DotGeometry& geometry, DotReader reader, const DotAdditions& additions,
             const std::function<void(std::string_view)>& put);

}  // namespace isogon::io
