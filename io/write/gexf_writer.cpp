// GEXF 1.2, with positions in viz:position.
#include "io/write/escape.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

/// Splits attributes into those that GEXF keeps in the tag itself and those that it declares. networkx cannot read one
/// that is called key.
class GexfColumns {
 public:
  GexfColumns(const Attributes& attributes, bool of_edges)
      : columns_(attributes, {"bends", "key"}), in_tag_(columns_.size()) {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      const Kind kind = columns_.attribute(column).kind();
      const std::string& name = columns_.name(column);
      in_tag_[column] =
          name == "label" || (of_edges && name == "weight" && (kind == Kind::integer || kind == Kind::real));
    }
  }

  void declare(OutputFile& out, std::string_view owner_class, bool with_bends) const {
    out.print("    <attributes class=\"{}\" mode=\"static\">\n", owner_class);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if (in_tag_[column]) continue;
      out.print("      <attribute id=\"{}\" title=\"{}\" type=\"{}\"/>\n", column, xml_text(columns_.name(column)),
                xml_type(columns_.attribute(column).kind()));
    }
    if (with_bends) out.write("      <attribute id=\"bends\" title=\"bends\" type=\"string\"/>\n");
    out.write("    </attributes>\n");
  }

  /// Ends the start tag, and writes the declared values.
  void write_values(OutputFile& out, Index owner, std::span<const Vec2d> bends) const {
    std::string declared;
    columns_.for_each(owner, [&](std::size_t column, const Value& value) {
      if (in_tag_[column]) out.print(" {}=\"{}\"", columns_.name(column), xml_text(value.text));
      if (!in_tag_[column]) declared += fmt::format(R"(<attvalue for="{}" value="{}"/>)", column, xml_text(value.text));
    });
    if (!bends.empty()) declared += fmt::format(R"(<attvalue for="bends" value="{}"/>)", xml_points(bends));
    out.write(declared.empty() ? ">" : fmt::format("><attvalues>{}</attvalues>", declared));
  }

 private:
  Columns columns_;
  std::vector<bool> in_tag_;
};

void write_gexf_look(OutputFile& out, const Attribute* colour, const Attribute* size, Vertex v) {
  if (const auto rgb = parse_colour(colour != nullptr ? colour->of(v).value_or(Value{}).text : ""))
    out.print(R"(<viz:color r="{}" g="{}" b="{}"/>)", *rgb >> 16U, (*rgb >> 8U) & 255U, *rgb & 255U);
  if (const Value value = size != nullptr ? size->of(v).value_or(Value{}) : Value{};
      value.kind == Kind::integer || value.kind == Kind::real)
    out.print("<viz:size value=\"{}\"/>", value.text);
}

}  // namespace

void write_gexf(const Product& product, OutputFile& out) {
  const Document& document = product.document;
  const GexfColumns vertex_columns(document.vertex_attributes, false);
  const GexfColumns edge_columns(document.edge_attributes, true);
  const bool directed = any_directed(document);
  out.write(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<gexf xmlns=\"http://www.gexf.net/1.2draft\" xmlns:viz=\"http://www.gexf.net/1.2draft/viz\" version=\"1.2\">\n");
  out.print("  <graph defaultedgetype=\"{}\" mode=\"static\">\n", directed ? "directed" : "undirected");
  vertex_columns.declare(out, "node", false);
  edge_columns.declare(out, "edge", product.drawing.bends_per_edge > 0);
  out.write("    <nodes>\n");
  const Attribute* colour = find_attribute(document.vertex_attributes, "color");
  const Attribute* size = find_attribute(document.vertex_attributes, "size");
  for (Vertex v = 0; v < document.size(); ++v) {
    out.print("      <node id=\"{}\"", xml_text(document.ids[v]));
    vertex_columns.write_values(out, v, {});
    write_gexf_look(out, colour, size, v);
    out.print("<viz:position x=\"{}\" y=\"{}\" z=\"0\"/></node>\n", product.drawing.positions[v].x,
              product.drawing.positions[v].y);
  }
  out.write("    </nodes>\n    <edges>\n");
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const Edge edge = document.edges[e];
    out.print(R"(      <edge id="{}" source="{}" target="{}"{})", e, xml_text(document.ids[edge.u]),
              xml_text(document.ids[edge.v]), directed && !document.directed[e] ? " type=\"undirected\"" : "");
    edge_columns.write_values(out, e, product.drawing.bends_of(product.graph, edge));
    out.write("</edge>\n");
  }
  out.write("    </edges>\n  </graph>\n</gexf>\n");
}

}  // namespace isogon::io
