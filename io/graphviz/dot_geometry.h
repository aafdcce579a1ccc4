#pragma once

#include <map>

#include "host/graph/bounds.h"
#include "io/write/write_drawing.h"

namespace isogon::io {

/// Graphviz's nodes, enlarged so that an arrowhead fits between two that touch.
std::vector<host::Shape> with_gaps(std::vector<host::Shape> shapes);

/// A drawing in points, at a scale at which Graphviz's nodes are apart, with routes for the edges that would pass
/// behind one. It adds to the product's warnings what it could not clear.
class DotGeometry {
 public:
  DotGeometry(const Product& product, std::vector<host::Shape> shapes);

  double scale() const { return scale_; }
  const host::Positions& points() const { return points_; }
  const std::vector<host::Shape>& shapes() const { return shapes_; }
  /// The value of `pos` for an edge that is not straight. Empty for one that is.
  std::string spline_of(Index e, bool is_directed) const;

 private:
  void set_scale(double scale);
  void part_nodes();
  void part_groups();
  void clear_edges();
  host::Positions line_of(Index e) const;
  std::vector<host::Bounds> boxes() const;
  std::vector<Index> blocked_edges() const;
  /// Returns how many are left.
  Index route_blocked_edges();
  /// Where the line from the middle of a vertex leaves its outline.
  Vec2d exit_toward(Vertex v, const Vec2d& toward) const;

  const Product& product_;
  std::vector<host::Shape> shapes_;
  bool may_grow_;
  double scale_ = 1;
  host::Positions points_;
  std::map<Index, host::Positions> routes_;
};

}  // namespace isogon::io
