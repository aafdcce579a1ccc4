// A drawing as it is to be painted, in pixels with y downward. SVG, PNG, PDF and HTML all paint the same scene.
#pragma once

#include <array>

#include "host/graph/bounds.h"
#include "io/look/captions.h"
#include "io/look/own_look.h"
#include "io/write/write_drawing.h"

namespace isogon::io {

/// The colours that suit a background.
struct Inks {
  Rgb paper = 0xffffff;
  bool is_paper_painted = true;
  Rgb edge = 0x4a5a70;
  Rgb vertex = 0x16406e;
  Rgb text = 0x1c2430;
};
Inks inks_for(std::string_view background);

/// This share of the way from one colour to another.
Rgb blend(Rgb from, Rgb to, double share);
bool is_dark(Rgb colour);

/// Each vertex and each of the document's edges indexes its palette. An empty array stands for all zeros.
struct Colouring {
  std::vector<Rgb> palette;
  std::vector<std::uint32_t> of_vertices;
  std::vector<Rgb> edge_palette;
  std::vector<std::uint32_t> of_edges;
  std::string title;
  std::vector<std::pair<std::string, Rgb>> legend;
  bool is_map = false;  ///< Whether the colours are those of Product::communities.
};

inline constexpr double kHaloWidth = 2.5;

struct Text {
  enum class Anchor : std::uint8_t { start, middle, end };
  std::string text;
  Vec2d at;  ///< At half its height.
  double size;
  double degrees = 0;
  Anchor anchor = Anchor::start;
  std::optional<Rgb> on_fill = std::nullopt;  ///< Its colour, if it lies on a vertex and so needs no halo.
  std::optional<Rgb> colour = std::nullopt;   ///< Its colour otherwise, if that is not the usual one.

  /// The width of the stroke in the paper's colour behind it.
  double halo() const { return colour ? std::max(kHaloWidth, size / 5) : kHaloWidth; }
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

/// How a vertex is painted.
struct Mark {
  Vec2d half;
  Form form = Form::ellipse;
  bool holds_name = false;

  /// From the centre to the outline, along a unit vector.
  double reach(const Vec2d& direction) const;
  /// Empty for an ellipse.
  host::Positions corners(const Vec2d& centre) const;
};

/// A loop, or one of several edges between the same two vertices.
struct Strand {
  host::Positions points;
  std::size_t style;
};

struct Arrowhead {
  Vertex at;
  Vec2d from;  ///< A unit vector toward where its edge comes from.
  double length;
  std::size_t style;
};

/// The box of a group, in the drawing's coordinates.
struct Region {
  host::Bounds box;
  std::string name;
  double headroom;  ///< Between its top and what it holds.
};

struct Scene {
  enum class Medium { viewer, sheet, image };

  /// The page grows up to `longest_side` where names need it. A viewer's has no names, since it places its own.
  Scene(const Product& source, Medium for_medium, double longest_side = 0);

  Vec2d to_page(const Vec2d& at) const {
    return Vec2d{at.x - origin.x, product.document.y_points_down ? at.y - origin.y : origin.y - at.y} * scale + margin;
  }
  Vec2d vertex(Vertex v) const { return to_page(product.drawing.positions[v]); }

  /// Calls `use(points)` for each edge and strand in one of `line_styles`.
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
    for (const Strand& strand : strands) {
      if (strand.style != style) continue;
      points = strand.points;
      for (Vec2d& point : points) point += margin;
      use(points);
    }
  }

  /// The style of an edge that is invisible, or that strands stand for.
  static constexpr std::uint16_t kNotPainted = 0xffff;
  std::size_t style_of(Index arc) const { return styles_of_arcs.empty() ? 0 : styles_of_arcs[arc]; }

  void hide(Index arc) {
    styles_of_arcs.resize(product.graph.targets.size());
    styles_of_arcs[arc] = kNotPainted;
  }
  host::Bounds to_page(const host::Bounds& box) const {
    return host::bounds_of(std::array{to_page(box.low), to_page(box.high)});
  }
  Mark mark(Vertex v) const { return marks.empty() ? Mark{{dot_radius, dot_radius}} : marks[v]; }
  double region_stroke() const;
  Rgb fill_of(Vertex v) const;
  /// None for a dot that is too small to have one.
  std::optional<Rgb> outline_of(Vertex v) const;
  std::array<Vec2d, 3> corners_of(const Arrowhead& head) const;
  /// From the page to the file, for the size that was asked for.
  double zoom(double unasked) const;

  /// Whether so many edges cover one another that the names of hubs go over them, and no others are shown.
  bool is_crowded() const;
  /// Whether the edges and the plain dots are painted as a DensityImage.
  bool has_density_image() const;

  const Product& product;
  Medium medium;
  bool is_phylogeny;
  Captions captions;
  Inks inks;
  Colouring colouring;
  std::string caveat;           ///< What a reader must know of how the drawing departs from the data.
  std::vector<Region> regions;  ///< Each after the one that it lies in.
  Vec2d origin{0, 0};
  double scale = 1;
  double side = 0;  ///< The longer one of the drawing.
  Vec2d margin{0, 0};
  Vec2d size{0, 0};
  double edge_length = 0;  ///< The median.
  double stroke = 1;
  bool is_dense = false;
  std::vector<LineStyle> line_styles;         ///< The faintest first.
  std::vector<std::uint16_t> styles_of_arcs;  ///< Empty if there is one style. Set only from the lower vertex.
  std::vector<Strand> strands;                ///< Without the margin.
  std::vector<Arrowhead> arrowheads;
  double dot_radius = 1;
  std::vector<Mark> marks;   ///< Empty if all are plain dots.
  std::vector<Vertex> dots;  ///< The vertices that are painted, from the bottom up.
  std::vector<Text> texts;
  std::vector<std::array<Vec2d, 2>> leaders;  ///< Dotted lines to names that found no room beside their vertex.
  std::vector<Swatch> swatches;
};

inline constexpr double kThinnestStroke = 0.5;
inline constexpr double kOutlineWidth = 0.8;
inline constexpr double kRegionOpacity = 0.06;
inline constexpr double kRegionOutlineOpacity = 0.7;
inline constexpr double kLeaderDotsApart = 2.5;
inline constexpr double kBaseline = 0.35;  ///< Below the middle of a line, in sizes of its type.

/// For SVG and PDF. PDF readers allow no more than 14,400.
inline constexpr double kLongestSheet = 11'000;

Colouring colour_drawing(const Product& product, const Inks& inks);

/// Sets the styles of the lines. In a dense drawing each edge fades by how much ink lies along it, so that the crowded
/// parts keep their texture and the sparse ones their edges.
void style_lines(Scene& scene);

/// Sets the marks and the dots: true to the sizes that room was made for, and otherwise so that none hides another.
void mark_vertices(Scene& scene);

/// Sets the strands and the arrowheads, unless there are too many edges for them to be seen.
void detail_edges(Scene& scene);

/// Draws each segment of an assembly graph as a bar, and each link between the ends that it joins.
void draw_segment_bars(Scene& scene);

/// Those of the drawing's groups that are large enough to see.
std::vector<Region> regions_of(const Product& product);
/// Adds their names to the texts, as far as they do not cover one another.
void name_regions(Scene& scene);

/// A tip, or an inner vertex whose name is more than a support value.
bool is_taxon(const Scene& scene, Vertex v);

/// A unit vector into the widest angle at a vertex.
Vec2d widest_gap(const Scene& scene, Vertex v);

/// The vertices, with the largest first, or else those of highest degree.
std::vector<Vertex> by_importance(const Scene& scene);

struct Naming {
  Vertex names = 0;
  Vertex hidden = 0;
  Vertex strained = 0;  ///< Taxa whose names lie across branches, or far from their own.
};

/// Sets the texts and the leaders of a scene whose margin is still zero. With `must_name_taxa`, a taxon's name goes as
/// far off as it has to.
Naming place_labels(Scene& scene, bool must_name_taxa);

/// The two ends of a text's middle line.
std::array<Vec2d, 2> ends_of(const Text& text);

}  // namespace isogon::io
