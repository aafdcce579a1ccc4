// DOT, with positions in points for `neato -n2`.
#include "host/geometry/shape_grid.h"
#include "io/look/own_look.h"
#include "io/text/escape.h"
#include "io/write/graph_parts.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

/// In a label a backslash starts an escape, and an ampersand an entity.
std::string dot_label(std::string_view text) {
  std::string literal;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view next = text.substr(i + 1, 10);
    literal.push_back(text[i]);
    if (text[i] == '\\') literal.push_back('\\');
    if (text[i] == '&' && next.find(';') < next.find(' ')) literal += "amp;";
  }
  return dot_name(literal);
}

std::string dot_settings(const Document& document, const Columns& columns, Index owner) {
  std::string settings;
  columns.for_each(owner, [&](std::size_t column, const Value& value) {
    const std::string& name = columns.name(column);
    const bool is_literal_label = document.format != "dot" && name.ends_with("label");
    const std::string text = value.kind == Kind::dot_html ? fmt::format("<{}>", value.text)
                                                          : (is_literal_label ? dot_label : dot_name)(value.text);
    settings += fmt::format(", {}={}", dot_name(name), text);
  });
  return settings;
}

/// A drawing that is already at the scale of points stays as it is. Any other gets edges of about an inch.
double points_per_unit(const Product& product) {
  const double drawn = mean_drawn_length(product.graph, product.drawing.positions);
  const double mean = drawn > 0 ? drawn : 1;
  return mean >= 18 && mean <= 2000 ? 1 : 72 * std::pow(10.0, -std::floor(std::log10(mean) + 0.3));
}

/// That scale, or the least above it at which neato would draw no node on another. Pins keep theirs.
double scale_without_overlaps(const Product& product) {
  constexpr double kMostGrowth = 40;
  constexpr double kGrowthIfInVain = 3;
  const double usual = points_per_unit(product);
  host::Positions points = product.drawing.positions;
  for (Vec2d& point : points) point = point * usual;
  const bool may_grow = product.document.pinned.empty();
  const double growth = host::growth_to_part(points, graphviz_shapes(product.document), may_grow ? kMostGrowth : 1);
  if (std::isfinite(growth)) return usual * growth;
  product.losses.emplace_back("Graphviz may draw some nodes on others, since they have to be so close together");
  return usual * (may_grow ? kGrowthIfInVain : 1);
}

/// A polyline is a spline whose control points lie at its corners.
std::string dot_polyline(const Product& product, const Edge& edge, double scale) {
  const auto point = [&](const Vec2d& at) { return fmt::format("{},{}", at.x * scale, at.y * scale); };
  std::string spline = fmt::format("{0} {0}", point(product.drawing.positions[edge.u]));
  for (const Vec2d& bend : product.drawing.bends_of(product.graph, edge))
    spline += fmt::format(" {0} {0} {0}", point(bend));
  return spline + fmt::format(" {0} {0}", point(product.drawing.positions[edge.v]));
}

}  // namespace

void write_dot(const Product& product, OutputFile& out) {
  const Document& document = product.document;
  const bool directed = any_directed(document);
  const double scale = scale_without_overlaps(product);
  const OwnMarkup markup(product, "dot");
  // With any of these, neato would move, turn or stretch the drawing.
  const Columns graph_columns(product, document.graph_attributes,
                              {"inputscale", "layout", "overlap", "ratio", "scale", "normalize"});
  out.print("{} {}{{\n  graph [inputscale=\"{}\"{}];\n", directed ? "digraph" : "graph", markup.of_file("name"), scale,
            dot_settings(document, graph_columns, 0));
  const std::set<Vertex> pinned(document.pinned.begin(), document.pinned.end());
  const Columns vertex_columns(product, document.vertex_attributes, {"pos"});
  const bool has_labels = find_attribute(document.vertex_attributes, "label") != nullptr;
  for (Vertex v = 0; v < document.size(); ++v) {
    const Vec2d at = product.drawing.positions[v] * scale;
    const std::string_view id = document.ids[v];
    const bool needs_label = document.format != "dot" && !has_labels && id.find('\\') != std::string_view::npos;
    out.print("  {} [pos=\"{},{}{}\"{}{}];\n", dot_name(id), at.x, at.y, pinned.contains(v) ? "!" : "",
              needs_label ? ", label=" + dot_label(id) : "", dot_settings(document, vertex_columns, v));
  }
  out.write(markup.of_file("subgraphs"));
  // Edges with the same ends and key would be taken for one.
  const Columns edge_columns(product, document.edge_attributes, {"pos", "key"});
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const Edge edge = document.edges[e];
    std::string settings = directed && !document.directed[e] && document.format != "dot" ? ", dir=none" : "";
    settings += dot_settings(document, edge_columns, e);
    if (!product.drawing.bends_of(product.graph, edge).empty())
      settings += fmt::format(", pos=\"{}\"", dot_polyline(product, edge, scale));
    out.print("  {} {} {}{};\n", dot_name(document.ids[edge.u]), directed ? "->" : "--", dot_name(document.ids[edge.v]),
              settings.empty() ? "" : fmt::format(" [{}]", settings.substr(2)));
  }
  out.write("}\n");
}

}  // namespace isogon::io
