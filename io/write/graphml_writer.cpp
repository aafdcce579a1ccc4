// GraphML, with positions in the attributes x and y, where Gephi, networkx and igraph find them.
#include "io/write/escape.h"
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

}  // namespace

void write_graphml(const Product& product, OutputFile& out) {
  const Document& document = product.document;
  const Columns graph_columns(document.graph_attributes, {});
  const Columns vertex_columns(document.vertex_attributes, {"x", "y"});
  const Columns edge_columns(document.edge_attributes, {"bends"});
  const bool directed = any_directed(document);
  out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  for (const char axis : {'x', 'y'})
    out.print("  <key id=\"{0}\" for=\"node\" attr.name=\"{0}\" attr.type=\"double\"/>\n", axis);
  if (product.drawing.bends_per_edge > 0)
    out.write("  <key id=\"bends\" for=\"edge\" attr.name=\"bends\" attr.type=\"string\"/>\n");
  write_keys(out, graph_columns, "graph");
  write_keys(out, vertex_columns, "node");
  write_keys(out, edge_columns, "edge");
  out.print("  <graph edgedefault=\"{}\">", directed ? "directed" : "undirected");
  write_data(out, graph_columns, 'g', 0);
  for (Vertex v = 0; v < document.size(); ++v) {
    const Vec2d at = product.drawing.positions[v];
    out.print("\n    <node id=\"{}\"><data key=\"x\">{}</data><data key=\"y\">{}</data>", xml_text(document.ids[v]),
              at.x, at.y);
    write_data(out, vertex_columns, 'n', v);
    out.write("</node>");
  }
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const Edge edge = document.edges[e];
    out.print("\n    <edge source=\"{}\" target=\"{}\"{}>", xml_text(document.ids[edge.u]),
              xml_text(document.ids[edge.v]), directed && !document.directed[e] ? " directed=\"false\"" : "");
    write_data(out, edge_columns, 'e', e);
    const std::span<const Vec2d> bends = product.drawing.bends_of(product.graph, edge);
    if (!bends.empty()) out.print("<data key=\"bends\">{}</data>", xml_points(bends));
    out.write("</edge>");
  }
  out.write("\n  </graph>\n</graphml>\n");
}

}  // namespace isogon::io
