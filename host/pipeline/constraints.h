#pragma once

#include "host/graph/document.h"

namespace isogon::host {

/// What the user says about positions. Each array is empty, or has an entry for each vertex.
struct Constraints {
  Positions start;  ///< kNowhere for a vertex that has none.
  std::vector<std::uint8_t> pinned;
  /// Graph::shapes are only in proportion, so the drawing keeps its scale, and whoever paints it picks theirs.
  bool are_shapes_relative = false;

  /// A pin is replaced only by another pin.
  void place(Vertex size, Vertex v, const Vec2d& position, bool pin) {
    start.resize(size, kNowhere);
    pinned.resize(size);
    if (pin || pinned[v] == 0) start[v] = position;
    if (pin) pinned[v] = 1;
  }
};

/// The file's own pins, and its other positions if they are to be the start.
inline Constraints own_constraints(const Document& document, bool with_start) {
  Constraints constraints;
  if (with_start) constraints.start = document.positions;
  for (const Vertex v : document.pinned) constraints.place(document.size(), v, document.positions[v], true);
  return constraints;
}

}  // namespace isogon::host
