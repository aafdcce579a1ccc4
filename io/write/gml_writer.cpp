// GML, with positions in graphics. Its ids are numbers, so other ids go into `name`, and into `label` if that is free.
#include "io/write/writers.h"

namespace isogon::io {
namespace {

std::string gml_key(std::string_view name) {
  std::string key(name);
  std::replace_if(
      key.begin(), key.end(), [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
  return key.empty() || !is_letter(key[0]) ? "a" + key : key;
}

std::string gml_string(std::string_view text) {
  std::string escaped = "\"";
  while (!text.empty()) {
    const char32_t character = take_character(text);
    const bool is_plain = character >= ' ' && character < 0x7f && character != '"' && character != '&';
    escaped += is_plain ? std::string(1, static_cast<char>(character))
                        : fmt::format("&#{};", static_cast<std::uint32_t>(character));
  }
  return escaped + '"';
}

/// A real must have a point.
std::string gml_real(std::string text) {
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find_first_of("eE"), text.size()), ".0");
  return text;
}

std::string gml_point(const Vec2d& at) {
  return fmt::format("x {} y {}", gml_real(fmt::to_string(at.x)), gml_real(fmt::to_string(at.y)));
}

void write_gml_values(OutputFile& out, const Columns& columns, Index owner, std::string_view indent) {
  columns.for_each(owner, [&](std::size_t column, const Value& value) {
    std::string text(value.text);
    if (value.kind == Kind::real) text = gml_real(text);
    if (value.kind == Kind::boolean) text = text == "true" ? "1" : "0";
    if (value.kind != Kind::real && value.kind != Kind::boolean && value.kind != Kind::integer) text = gml_string(text);
    out.print("{}{} {}\n", indent, columns.name(column), text);
  });
}

bool has_gml_ids(const Document& document) {
  for (Vertex v = 0; v < document.size(); ++v) {
    const Index number = parse_integer(document.ids[v]).value_or(-1);
    if (number < 0 || number > std::numeric_limits<std::int32_t>::max() || fmt::to_string(number) != document.ids[v])
      return false;
  }
  return true;
}

}  // namespace

void write_gml(const Product& product, OutputFile& out) {
  const Document& document = product.document;
  const bool directed = any_directed(document);
  const bool keeps_ids = has_gml_ids(document);
  const auto id_of = [&](Vertex v) { return keeps_ids ? std::string(document.ids[v]) : fmt::to_string(v); };
  out.print("graph [\n  directed {:d}\n{}", directed, has_parallel_edges(document) ? "  multigraph 1\n" : "");
  write_gml_values(out, Columns(document.graph_attributes, {"directed", "multigraph", "node", "edge"}, gml_key), 0,
                   "  ");
  const Columns vertex_columns(document.vertex_attributes, {"id", "graphics", keeps_ids ? "id" : "name"}, gml_key);
  const auto labels = std::ranges::find(document.vertex_attributes, "label", &Attribute::name);
  for (Vertex v = 0; v < document.size(); ++v) {
    out.print("  node [\n    id {}\n", id_of(v));
    if (!keeps_ids) out.print("    name {}\n", gml_string(document.ids[v]));
    if (labels == document.vertex_attributes.end() || !labels->of(v))
      out.print("    label {}\n", gml_string(document.ids[v]));
    write_gml_values(out, vertex_columns, v, "    ");
    out.print("    graphics [ {} ]\n  ]\n", gml_point(product.drawing.positions[v]));
  }
  const Columns edge_columns(document.edge_attributes, {"source", "target", "directed", "graphics"}, gml_key);
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const Edge edge = document.edges[e];
    out.print("  edge [\n    source {}\n    target {}\n{}", id_of(edge.u), id_of(edge.v),
              directed && !document.directed[e] ? "    directed 0\n" : "");
    write_gml_values(out, edge_columns, e, "    ");
    if (const std::span<const Vec2d> bends = product.drawing.bends_of(product.graph, edge); !bends.empty()) {
      out.print("    graphics [ Line [ point [ {} ]", gml_point(product.drawing.positions[edge.u]));
      for (const Vec2d& bend : bends) out.print(" point [ {} ]", gml_point(bend));
      out.print(" point [ {} ] ] ]\n", gml_point(product.drawing.positions[edge.v]));
    }
    out.write("  ]\n");
  }
  out.write("]\n");
}

}  // namespace isogon::io
