#include "io/graphviz/dot_text.h"

#include <fmt/format.h>

#include "host/geometry/group_tree.h"
#include "io/graphviz/node_sizes.h"
#include "io/markup_marks.h"
#include "io/text/escape.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

using Put = std::function<void(std::string_view)>;

/// For each group, the settings that make neato draw its box and its name. Empty for one with no vertex.
std::vector<std::string> cluster_boxes(const host::Grouping& groups, const DotGeometry& geometry) {
  constexpr double kMostPadding = 12;
  constexpr double kBelowTop = 11;  // The middle of the name.
  const host::GroupTree tree(groups.of_vertices, groups.parents);
  const std::vector<host::Bounds> regions = tree.regions(geometry.points(), geometry.shapes(), kMostPadding);
  std::vector<std::string> settings(groups.size(), "    bb=\"\";\n");
  for (host::Group g = 1; g < tree.size(); ++g) {
    const auto [low, high] = regions[g];
    settings[tree.origin(g)] = fmt::format("    bb=\"{},{},{},{}\"; lp=\"{},{}\";\n", low.x, low.y, high.x, high.y,
                                           regions[g].centre().x, high.y - kBelowTop);
  }
  return settings;
}

void put_own_subgraphs(std::string_view text, std::span<const std::string> boxes, const Put& put) {
  for (bool is_mark = false; !text.empty(); is_mark = !is_mark) {
    const std::string_view piece = text.substr(0, text.find(kClusterMark));
    text.remove_prefix(std::min(piece.size() + 1, text.size()));
    if (!is_mark) put(piece);
    if (is_mark && !boxes.empty()) put(boxes[parse_integer(piece).value_or(0)]);
  }
}

void put_new_clusters(const Document& document, const host::Grouping& groups, std::span<const std::string> boxes,
                      const Put& put) {
  const host::GroupTree tree(groups.of_vertices, groups.parents);
  const auto open = [&](host::Group g) {
    put(fmt::format("  subgraph \"cluster_group_{}\" {{\n    label={};\n{}", g,
                    dot_label(groups.names[tree.origin(g)], false), boxes[tree.origin(g)]));
    for (const Vertex v : tree.own_vertices(g)) put(fmt::format("    {};\n", dot_name(document.ids[v])));
  };
  tree.walk(open, [&](host::Group /*g*/) { put("  }\n"); });
}

void put_subgraphs(const Product& product, const OwnMarkup& markup, const DotGeometry& geometry, const Put& put) {
  const host::Structure& structure = product.drawing.structure;
  const bool are_own = structure.are_groups_own && product.document.format == "dot";
  const std::vector<std::string> boxes =
      structure.groups ? cluster_boxes(*structure.groups, geometry) : std::vector<std::string>();
  put_own_subgraphs(markup.of_file("subgraphs"), are_own ? std::span(boxes) : std::span<const std::string>(), put);
  if (structure.groups && !are_own) put_new_clusters(product.document, *structure.groups, boxes, put);
}

}  // namespace

void put_dot(const Product& product, const DotGeometry& geometry, DotReader reader, const DotAdditions& additions,
             const Put& put) {
  const Document& document = product.document;
  const bool directed = any_directed(document);
  const OwnMarkup markup(product, "dot");
  // With any of these, neato would move, turn or stretch the drawing.
  const DotSettings of_graph(product, document.graph_attributes,
                             {"inputscale", "layout", "overlap", "ratio", "scale", "normalize"}, reader);
  put(fmt::format("{} {}{{\n{}  graph [inputscale=\"{}\"{}{}];\n", directed ? "digraph" : "graph",
                  markup.of_file("name"), additions.defaults, geometry.scale(), of_graph.of(0), additions.of_graph));

  const std::set<Vertex> pinned(document.pinned.begin(), document.pinned.end());
  const DotSettings of_vertices(product, document.vertex_attributes, {"pos"}, reader);
  const Attribute* labels = find_attribute(document.vertex_attributes, "label");
  for (Vertex v = 0; v < document.size(); ++v) {
    const Vec2d at = geometry.points()[v];
    const std::string_view id = document.ids[v];
    const bool needs_label =
        document.format != "dot" && (labels == nullptr || !labels->of(v)) && dot_label(id, false) != dot_name(id);
    put(fmt::format("  {} [pos=\"{},{}{}\"{}{}{}];\n", dot_name(id), at.x, at.y, pinned.contains(v) ? "!" : "",
                    needs_label ? ", label=" + dot_label(id, false) : "", of_vertices.of(v), additions.of_vertex(v)));
  }
  put_subgraphs(product, markup, geometry, put);

  // Edges with the same ends and key would be taken for one.
  const DotSettings of_edges(product, document.edge_attributes, {"pos", "key"}, reader);
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const Edge edge = document.edges[e];
    std::string settings = directed && !document.directed[e] && document.format != "dot" ? ", dir=none" : "";
    settings += of_edges.of(e) + additions.of_edge(e);
    if (const std::string spline = geometry.spline_of(e, document.directed[e]); !spline.empty())
      settings += ", pos=" + dot_name(spline);
    put(fmt::format("  {} {} {}{};\n", dot_name(document.ids[edge.u]), directed ? "->" : "--",
                    dot_name(document.ids[edge.v]), settings.empty() ? "" : fmt::format(" [{}]", settings.substr(2))));
  }
}

void write_dot(const Product& product, OutputFile& out) {
  put_dot(product, DotGeometry(product, graphviz_shapes(product.document)), DotReader::user, {},
          [&](std::string_view piece) { out.write(piece); });
  out.write("}\n");
}

}  // namespace isogon::io
