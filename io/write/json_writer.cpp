// Node-link JSON, as networkx and d3 read it.
#include "io/text/escape.h"
#include "io/write/graph_parts.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

std::string json_members(const Columns& columns, Index owner, Index& nulls) {
  std::string members;
  columns.for_each(owner, [&](std::size_t column, const Value& value) {
    const bool is_literal = value.kind == Kind::integer || value.kind == Kind::real || value.kind == Kind::boolean ||
                            value.kind == Kind::json;
    nulls += value.kind == Kind::non_finite ? 1 : 0;
    members += fmt::format(
        ", {}: {}", json_string(columns.name(column)),
        is_literal ? std::string(value.text) : (value.kind == Kind::non_finite ? "null" : json_string(value.text)));
  });
  return members;
}

}  // namespace

void write_json(const Product& product, OutputFile& out) {
  const Document& document = product.document;
  const bool directed = any_directed(document);
  note_lost_markup(product, "json");
  Index nulls = 0;
  std::string about_graph =
      json_members(Columns(product, document.graph_attributes, {"nodes", "links", "edges"}), 0, nulls);
  out.print("{{\n\"directed\": {},\n\"multigraph\": {},\n\"graph\": {{{}}},\n\"nodes\": [", directed,
            has_parallel_edges(document), about_graph.erase(0, 2));
  const Columns vertex_columns(product, document.vertex_attributes, {"id", "x", "y"});
  for (Vertex v = 0; v < document.size(); ++v) {
    const Vec2d at = product.drawing.positions[v];
    out.print("{}\n  {{\"id\": {}, \"x\": {}, \"y\": {}{}}}", v > 0 ? "," : "", json_string(document.ids[v]), at.x,
              at.y, json_members(vertex_columns, v, nulls));
  }
  out.write("\n],\n\"links\": [");
  const Columns edge_columns(product, document.edge_attributes, {"source", "target", "directed", "bends"});
  for (Index e = 0; e < std::ssize(document.edges); ++e) {
    const Edge edge = document.edges[e];
    out.print("{}\n  {{\"source\": {}, \"target\": {}{}", e > 0 ? "," : "", json_string(document.ids[edge.u]),
              json_string(document.ids[edge.v]), json_members(edge_columns, e, nulls));
    if (directed && !document.directed[e]) out.write(", \"directed\": false");
    const std::span<const Vec2d> bends = product.drawing.bends_of(product.graph, edge);
    for (const Vec2d& bend : bends)
      out.print("{}[{}, {}]", &bend == bends.data() ? ", \"bends\": [" : ", ", bend.x, bend.y);
    out.write(bends.empty() ? "}" : "]}");
  }
  // The reader then knows that x and y are not the user's own data.
  out.write("\n],\n\"generator\": \"isogon\"\n}\n");
  if (nulls > 0) product.losses.push_back(fmt::format("JSON has no NaN or infinity, so {} values are null", nulls));
}

}  // namespace isogon::io
