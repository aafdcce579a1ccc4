// GEXF 1.2, with positions in viz:position.
#include "io/text/escape.h"
#include "io/write/graph_parts.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

/// Splits attributes into those that GEXF keeps in the tag itself and those that it declares. A file that came as GEXF
/// has the first `in_markup` of them in its own markup.
class GexfColumns {
 public:
  GexfColumns(const Product& product, bool of_edges, std::size_t in_markup)
      // networkx cannot read an attribute that is called key.
      : columns_(product, of_edges ? product.document.edge_attributes : product.document.vertex_attributes,
                 in_markup > 0 ? std::set<std::string>() : std::set<std::string>{"bends", "key"}),
        is_beside_markup_(product.document.format == "gexf") {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      const Kind kind = columns_.attribute(column).kind();
      const std::string& name = columns_.name(column);
      const bool is_weight = of_edges && name == "weight" && (kind == Kind::integer || kind == Kind::real);
      const Place usual = is_weight ? Place::tag : Place::declared;
      places_.push_back(name == "label" ? Place::tag : (column < in_markup ? Place::markup : usual));
    }
  }

  void declare(OutputFile& out, std::string_view owner_class, bool with_bends) const {
    if (!with_bends && std::ranges::count(places_, Place::declared) == 0) return;
    out.print("    <attributes class=\"{}\" mode=\"static\">\n", owner_class);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if (places_[column] != Place::declared) continue;
      out.print("      <attribute id=\"{}\" title=\"{}\" type=\"{}\"/>\n", id_of(column),
                xml_text(columns_.name(column)), xml_type(columns_.attribute(column).kind()));
    }
    if (with_bends) out.write("      <attribute id=\"bends\" title=\"bends\" type=\"string\"/>\n");
    out.write("    </attributes>\n");
  }

  /// Ends the start tag, and writes the declared values after those that were `kept`.
  void write_values(OutputFile& out, Index owner, std::string_view kept, std::span<const Vec2d> bends) const {
    std::string declared(kept);
    columns_.for_each(owner, [&](std::size_t column, const Value& value) {
      if (places_[column] == Place::tag) out.write(xml_attribute(columns_.name(column), value.text));
      if (places_[column] == Place::declared)
        declared += fmt::format(R"(<attvalue for="{}" value="{}"/>)", id_of(column), xml_text(value.text));
    });
    if (!bends.empty()) declared += fmt::format(R"(<attvalue for="bends" value="{}"/>)", xml_points(bends));
    out.write(declared.empty() ? ">" : fmt::format("><attvalues>{}</attvalues>", declared));
  }

 private:
  enum class Place { tag, declared, markup };

  /// Beside a file's own ids, a name is safer than a number.
  std::string id_of(std::size_t column) const {
    return is_beside_markup_ ? "joined " + xml_text(columns_.name(column)) : fmt::to_string(column);
  }

  Columns columns_;
  bool is_beside_markup_;
  std::vector<Place> places_;
};

void write_gexf_look(OutputFile& out, const Attribute* colour, const Attribute* size, Vertex v) {
  if (const auto rgb = parse_colour(colour != nullptr ? colour->of(v).value_or(Value{}).text : ""))
    out.print("<viz:color{}/>", xml_rgb(*rgb));
  if (const Value value = size != nullptr ? size->of(v).value_or(Value{}) : Value{};
      value.kind == Kind::integer || value.kind == Kind::real)
    out.print("<viz:size value=\"{}\"/>", value.text);
}

}  // namespace

void write_gexf(const Product& product, OutputFile& out) {
  const Document& document = product.document;
  const OwnMarkup markup(product, "gexf");
  const bool is_own = document.format == "gexf";
  const GexfColumns vertex_columns(product, false,
                                   is_own ? document.vertex_attributes.size() - document.joined_attributes : 0);
  const GexfColumns edge_columns(product, true, is_own ? document.edge_attributes.size() : 0);
  if (!document.graph_attributes.empty())
    product.losses.emplace_back("gexf cannot hold the attributes of the graph itself");
  const bool directed = any_directed(document);
  const bool is_newer = !markup.of_file("version").empty();
  out.print(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gexf xmlns=\"{0}\" xmlns:viz=\"{0}/viz\" version=\"{1}\">{2}\n",
      is_newer ? "http://gexf.net/1.3" : "http://www.gexf.net/1.2draft", is_newer ? "1.3" : "1.2",
      markup.of_file("meta"));
  out.print("  <graph defaultedgetype=\"{}\"{}>{}\n", directed ? "directed" : "undirected",
            is_own ? markup.of_file("graph") : " mode=\"static\"", markup.of_file("declarations"));
  vertex_columns.declare(out, "node", false);
  edge_columns.declare(out, "edge", product.drawing.bends_per_edge > 0);
  out.write("    <nodes>\n");
  const Attribute* colour = is_own ? nullptr : find_attribute(document.vertex_attributes, "color");
  const Attribute* size = is_own ? nullptr : find_attribute(document.vertex_attributes, "size");
  for (Vertex v = 0; v < document.size(); ++v) {
    out.print("      <node id=\"{}\"{}", xml_text(document.ids[v]), markup.of_vertex("tag", v));
    vertex_columns.write_values(out, v, markup.of_vertex("values", v), {});
    write_gexf_look(out, colour, size, v);
    out.print("{}<viz:position x=\"{}\" y=\"{}\" z=\"0\"/></node>\n", markup.of_vertex("children", v),
              product.drawing.positions[v].x, product.drawing.positions[v].y);
  }
  out.write("    </nodes>\n    <edges>\n");
  const Attribute* ids = is_own ? edge_ids(document) : nullptr;
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const Edge edge = document.edges[e];
    out.print(R"(      <edge id="{}" source="{}" target="{}"{}{})",
              ids != nullptr ? xml_text(ids->of(e).value_or(Value{}).text) : fmt::to_string(e),
              xml_text(document.ids[edge.u]), xml_text(document.ids[edge.v]),
              directed && !document.directed[e] ? " type=\"undirected\"" : "", markup.of_edge("tag", e));
    edge_columns.write_values(out, e, markup.of_edge("values", e), product.drawing.bends_of(product.graph, edge));
    out.print("{}</edge>\n", markup.of_edge("children", e));
  }
  out.write("    </edges>\n  </graph>\n</gexf>\n");
}

}  // namespace isogon::io
