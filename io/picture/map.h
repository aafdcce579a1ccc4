// A network as a map: its communities have colours, and names in place of a legend.
#pragma once

#include "io/picture/scene.h"

namespace isogon::io {

/// Where most of a community lies, in the drawing's coordinates.
struct Territory {
  Vec2d centre;
  double radius;  ///< Half of its vertices are within it.
};
std::vector<Territory> territories_of(const Product& product);

/// Each community gets the hue that is least like those near it. An edge inside one has its colour.
Colouring colour_as_map(const Product& product, const Inks& inks);

/// How much ink each edge of a map gets.
class MapEdges {
 public:
  explicit MapEdges(const Scene& scene);

  bool is_inside(Vertex u, Vertex v) const {
    return communities_[u] == communities_[v] && communities_[u] != host::kNoVertex;
  }
  /// From 1 for a short edge, falling with the length.
  double ink(Vertex u, Vertex v, Index arc) const;
  /// Whether the arc, from the lower vertex, is in a short spanning forest. Those can always be seen, so that nothing
  /// that is connected looks cut off.
  bool is_lifeline(Index arc) const { return lifelines_[arc]; }

 private:
  const Scene& scene_;
  std::span<const Vertex> communities_;
  double side_;
  std::vector<bool> lifelines_;
};

/// The name of a large community.
struct Place {
  Vertex named_after;
  Text text;
};

/// The largest come first, and none covers another. They are on a page whose margin is still zero.
std::vector<Place> places_of(const Scene& scene);

}  // namespace isogon::io
