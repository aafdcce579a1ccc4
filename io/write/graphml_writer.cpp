// GraphML, with positions in the attributes x and y, where Gephi, networkx and igraph find them.
#include "host/geometry/group_tree.h"
#include "io/markup_marks.h"
#include "io/read/id_index.h"
#include "io/read/values.h"
#include "io/text/escape.h"
#include "io/write/graph_parts.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

void write_keys(OutputFile& out, const Columns& columns, std::string_view domain) {
  for (std::size_t column = 0; column < columns.size(); ++column) {
    out.print("  <key id=\"{}{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"{}\"/>\n", domain[0], column, domain,
              xml_text(columns.name(column)), xml_type(columns.attribute(column).kind()));
  }
}

void write_data(OutputFile& out, const Columns& columns, char domain, Index owner) {
  columns.for_each(owner, [&](std::size_t column, const Value& value) {
    out.print("<data key=\"{}{}\">{}</data>", domain, column, xml_text(value.text));
  });
}

/// Takes the markup up to the next box off the front, and the box's mark. Its size is NaN at the end.
std::pair<std::string_view, Vec2d> take_up_to_box(std::string_view& markup) {
  const std::string_view before = markup.substr(0, markup.find(kGeometryMark));
  markup.remove_prefix(std::min(before.size() + 1, markup.size()));
  const std::string_view size = markup.substr(0, markup.find(kGeometryMark));
  markup.remove_prefix(std::min(size.size() + 1, markup.size()));
  return {before, point_in(size)};
}

double typical_yed_box(const OwnMarkup& markup, Vertex vertices) {
  std::vector<double> sides;
  for (Vertex v = 0; v < vertices; ++v)
    if (std::string_view data = markup.of_vertex("data", v); data.find(kGeometryMark) != std::string_view::npos) {
      const Vec2d size = take_up_to_box(data).second;
      sides.push_back(std::max(size.x, size.y));
    }
  std::ranges::sort(sides);
  return sides.empty() ? 0 : sides[sides.size() / 2];
}

void write_with_boxes_at(OutputFile& out, std::string_view markup, const Vec2d& centre) {
  while (!markup.empty()) {
    const auto [before, size] = take_up_to_box(markup);
    out.write(before);
    if (host::is_known(size)) out.print(R"( x="{}" y="{}")", centre.x - size.x / 2, centre.y - size.y / 2);
  }
}

/// Nests the nodes by the groups that a flag asked for, or by those of a GraphML input. `open_node(v, marks)` writes
/// all of a node but its closing tag.
template <class OpenNode>
void write_nodes(const Product& product, OutputFile& out, const OpenNode& open_node) {
  constexpr std::string_view kGroupMark = " yfiles.foldertype=\"group\"";  // yEd and networkx look for it.
  const Document& document = product.document;
  const host::Structure& structure = product.drawing.structure;
  const bool is_by_flag = structure.groups && !structure.are_groups_own;
  const auto write_node = [&](Vertex v) {
    open_node(v, "");
    out.write("</node>");
  };
  if (!is_by_flag && document.groups.holders.empty()) {
    for (Vertex v = 0; v < document.size(); ++v) write_node(v);
    return;
  }
  const host::Grouping& groups = is_by_flag ? *structure.groups : document.groups;
  const host::GroupTree tree(groups.of_vertices, groups.parents);
  const std::vector<host::Bounds> boxes = tree.boxes(product.drawing.positions, {}, 0);
  IdIndex index(document.ids);
  const std::string_view edge_default = any_directed(document) ? "directed" : "undirected";
  const auto open_group = [&](host::Group g) {
    const Vertex holder = is_by_flag ? host::kNoVertex : groups.holders[tree.origin(g)];
    std::string id = fmt::format("group{}:{}", g, groups.names[tree.origin(g)]);
    while (index.find(id) != host::kNoVertex) id += '_';
    is_by_flag ? out.print("\n    <node id=\"{}\"{}><data key=\"x\">{}</data><data key=\"y\">{}</data>", xml_text(id),
                           kGroupMark, boxes[g].centre().x, boxes[g].centre().y)
               : open_node(holder, kGroupMark);
    out.print("<graph edgedefault=\"{}\">", edge_default);
    for (const Vertex v : tree.own_vertices(g))
      if (v != holder) write_node(v);
  };
  std::ranges::for_each(tree.own_vertices(0), write_node);
  tree.walk(open_group, [&](host::Group /*g*/) { out.write("\n    </graph></node>"); });
}

}  // namespace

void write_graphml(const Product& product, OutputFile& out) {
  const Document& document = product.document;
  const Columns graph_columns(product, document.graph_attributes, {});
  const Columns vertex_columns(product, document.vertex_attributes, {"x", "y"});
  const Columns edge_columns(product, document.edge_attributes, {"bends"});
  const bool directed = any_directed(document);
  const OwnMarkup markup(product, "graphml");
  const double box_scale = room_for_boxes(product, typical_yed_box(markup, document.size()));
  const Attribute* ids = document.format == "graphml" ? edge_ids(document) : nullptr;
  out.print(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\"{}>\n{}",
      markup.of_file("namespaces"), markup.of_file("keys"));
  for (const char axis : {'x', 'y'})
    out.print("  <key id=\"{0}\" for=\"node\" attr.name=\"{0}\" attr.type=\"double\"><desc>{1}</desc></key>\n", axis,
              kOwnDrawingNote);
  if (product.drawing.bends_per_edge > 0)
    out.write("  <key id=\"bends\" for=\"edge\" attr.name=\"bends\" attr.type=\"string\"/>\n");
  write_keys(out, graph_columns, "graph");
  write_keys(out, vertex_columns, "node");
  write_keys(out, edge_columns, "edge");
  out.print("  <graph edgedefault=\"{}\">", directed ? "directed" : "undirected");
  write_data(out, graph_columns, 'g', 0);
  out.write(markup.of_file("in graph"));
  const auto open_node = [&](Vertex v, std::string_view marks) {
    const Vec2d at = product.drawing.positions[v];
    out.print("\n    <node id=\"{}\"{}><data key=\"x\">{}</data><data key=\"y\">{}</data>", xml_text(document.ids[v]),
              marks, at.x, at.y);
    write_data(out, vertex_columns, 'n', v);
    write_with_boxes_at(out, markup.of_vertex("data", v), at * box_scale);
  };
  write_nodes(product, out, open_node);
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const Edge edge = document.edges[e];
    out.print("\n    <edge{} source=\"{}\" target=\"{}\"{}>",
              ids != nullptr ? xml_attribute("id", ids->of(e).value_or(Value{}).text) : "",
              xml_text(document.ids[edge.u]), xml_text(document.ids[edge.v]),
              directed && !document.directed[e] ? " directed=\"false\"" : "");
    write_data(out, edge_columns, 'e', e);
    const std::span<const Vec2d> bends = product.drawing.bends_of(product.graph, edge);
    if (!bends.empty()) out.print("<data key=\"bends\">{}</data>", xml_points(bends));
    out.print("{}</edge>", markup.of_edge("data", e));
  }
  out.print("\n  </graph>{}\n</graphml>\n", markup.of_file("after graph"));
}

}  // namespace isogon::io
