// A drawing as it is to be painted, in pixels with y downward. SVG, PNG, PDF and HTML all paint the same scene.
#pragma once

#include "io/write/write_drawing.h"

namespace isogon::io {

using Rgb = std::uint32_t;

inline constexpr Rgb kEdgeColour = 0x4a5a70;
inline constexpr Rgb kVertexColour = 0x16406e;
inline constexpr Rgb kTextColour = 0x1c2430;

/// Colours by vertex or by arc. Each indexes the palette; an empty array stands for all zeros.
struct Colouring {
  std::vector<Rgb> palette;
  std::vector<std::uint8_t> of_vertices;
  std::vector<std::uint8_t> of_arcs;
  std::string title;
  std::vector<std::pair<std::string, Rgb>> legend;
};

struct Text {
  std::string text;
  Vec2d at;  ///< The middle of its near end.
  double size;
  double degrees = 0;
  bool ends_at_anchor = false;
};

struct LineStyle {
  Rgb colour;
  double opacity;
};

struct Swatch {
  Vec2d corner;
  Vec2d size;
  Rgb colour;
};

struct Scene {
  explicit Scene(const Product& source);

  Vec2d to_page(const Vec2d& at) const {
    return Vec2d{at.x - origin.x, product.document.y_points_down ? at.y - origin.y : origin.y - at.y} * scale + margin;
  }
  Vec2d vertex(Vertex v) const { return to_page(product.drawing.positions[v]); }

  /// Calls `use(points)` for each edge in one of `line_styles`. Loops are not drawn, and parallel edges are drawn once.
  template <class Use>
  void for_each_line(std::size_t style, Use use) const {
    host::Positions points;
    product.graph.for_each_edge([&](Vertex u, Vertex v, Index arc) {
      if (style_of(arc) != style) return;
      points.assign(1, vertex(u));
      for (const Vec2d& bend : product.drawing.bends_of(arc)) points.push_back(to_page(bend));
      points.push_back(vertex(v));
      use(points);
    });
  }

  template <class Use>
  void for_each_dot(std::size_t colour, Use use) const {
    if (colouring.of_vertices.empty() && colour > 0) return;
    for (Vertex v = 0; v < product.graph.size(); ++v)
      if (colouring.of_vertices.empty() ? shows_dot(v) : colouring.of_vertices[v] == colour) use(v, vertex(v));
  }

  std::size_t style_of(Index arc) const { return styles_of_arcs.empty() ? 0 : styles_of_arcs[arc]; }
  Rgb dot_colour(std::size_t colour) const {
    return colouring.of_vertices.empty() ? kVertexColour : colouring.palette[colour];
  }
  std::size_t colour_count() const { return std::max<std::size_t>(colouring.palette.size(), 1); }
  bool shows_dot(Vertex v) const {
    return dots_everywhere || product.graph.degree(v) == 0 || (is_phylogeny && product.graph.degree(v) == 1);
  }

  const Product& product;
  bool is_phylogeny;
  bool dots_everywhere = true;
  Colouring colouring;
  std::string caveat;  ///< What a reader must know of how the drawing departs from the data.
  Vec2d origin{0, 0};
  double scale = 1;
  Vec2d margin{0, 0};
  Vec2d size{0, 0};
  double edge_length = 0;  ///< The median.
  double stroke = 1;
  std::vector<LineStyle> line_styles;         ///< The faintest first.
  std::vector<std::uint16_t> styles_of_arcs;  ///< Empty if there is one style. Set only from the lower vertex.
  double dot_radius = 1;
  std::vector<Text> texts;
  std::vector<Swatch> swatches;
};

Colouring colour_drawing(const Product& product);

/// Sets the styles of the lines. In a dense drawing each edge fades by how much ink lies along it, so that the crowded
/// parts keep their texture and the sparse ones their edges.
void style_lines(Scene& scene, bool is_dense);

/// What a vertex is called in a picture. In a phylogeny that is nothing for a vertex without a label.
std::string caption_of(const Scene& scene, Vertex v);

/// The labels that fit, for a scene whose margin is still zero.
std::vector<Text> place_labels(const Scene& scene);

/// An estimate that errs on the wide side, since the reader's font is not known.
double text_width(std::string_view text, double size);
/// The end of the text that is not at its anchor.
Vec2d far_end(const Text& text);

}  // namespace isogon::io
