#pragma once

#include "io/look/fonts.h"
#include "io/text/strings.h"

namespace isogon::io {

enum class Form : std::uint8_t { ellipse, box, diamond, triangle, hexagon, none };

/// How a file says that its vertices and edges look, whichever format it is in.
class OwnLook {
 public:
  explicit OwnLook(const Document& document) : document_(document) {}

  /// A disc or a box. For DOT that is only what `width` and `height` say, in points.
  std::optional<host::Shape> shape_of(Vertex v) const;
  std::optional<Form> form_of(Vertex v) const;
  /// In DOT, by its style.
  bool is_invisible(Vertex v) const;
  bool is_edge_invisible(Index e) const;
  std::optional<Rgb> colour_of_vertex(Vertex v) const;
  std::optional<Rgb> colour_of_edge(Index e) const;

  /// The first of these attributes that the vertex has. Empty if it has none.
  std::string_view text(Vertex v, std::initializer_list<std::string_view> names) const;
  /// The same, if that is a size: a number from 0 that a float can square.
  std::optional<double> size(Vertex v, std::initializer_list<std::string_view> names) const;

 private:
  const Document& document_;
};

inline constexpr double kPointsAnInch = 72;

}  // namespace isogon::io
