// One self-contained page: viewer.html, with the scene as JSON.
#include "io/picture/scene.h"
#include "io/picture/viewer_page.h"
#include "io/text/escape.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

template <class Write>
void write_array(OutputFile& out, std::string_view name, Index count, Write write) {
  out.print(",\n\"{}\":[", name);
  for (Index i = 0; i < count; ++i) {
    if (i > 0) out.write(",");
    write(i);
  }
  out.write("]");
}

void write_scene(const Scene& scene, OutputFile& out) {
  const Product& product = scene.product;
  const Colouring& colouring = scene.colouring;
  const Vertex size = product.graph.size();
  out.print(
      R"({{"width":{},"height":{},"stroke":{:.3f},"isDense":{},"dot":{:.3f},"edgeLength":{},"pixelsPerUnit":{},"bendsPerEdge":{},"title":{})",
      scene.size.x, scene.size.y, scene.stroke, scene.line_styles.front().opacity < 1, scene.dot_radius,
      scene.edge_length, product.graph.has_lengths() ? scene.scale : 0, product.drawing.bends_per_edge,
      json_string(colouring.title));
  out.print(",\"caveat\":{}", json_string(scene.caveat));
  const host::Positions points = with_bends_as_vertices(product.graph, product.drawing);
  write_array(out, "points", std::ssize(points),
              [&](Index i) { out.print("{:.4f},{:.4f}", scene.to_page(points[i]).x, scene.to_page(points[i]).y); });
  const std::vector<Edge> edges = product.graph.edges();
  write_array(out, "edges", std::ssize(edges), [&](Index e) { out.print("{},{}", edges[e].u, edges[e].v); });
  write_array(out, "ids", size, [&](Index v) { out.write(json_string(product.document.ids[v])); });
  write_array(out, "captions", size, [&](Index v) {
    const std::string caption = caption_of(scene, static_cast<Vertex>(v));
    out.write(caption == product.document.ids[v] ? "0" : json_string(caption));
  });
  write_array(out, "lineStyles", std::ssize(scene.line_styles), [&](Index style) {
    out.print("[\"#{:06x}\",{}]", scene.line_styles[style].colour, scene.line_styles[style].opacity);
  });
  write_array(out, "dotColours", static_cast<Index>(scene.colour_count()),
              [&](Index c) { out.print("\"#{:06x}\"", scene.dot_colour(c)); });
  write_array(out, "ofVertices", std::ssize(colouring.of_vertices),
              [&](Index v) { out.print("{}", colouring.of_vertices[v]); });
  write_array(out, "ofEdges", scene.styles_of_arcs.empty() ? 0 : std::ssize(edges),
              [&](Index e) { out.print("{}", scene.style_of(product.graph.arc(edges[e].u, edges[e].v))); });
  write_array(out, "legend", std::ssize(colouring.legend), [&](Index i) {
    out.print("[{},\"#{:06x}\"]", json_string(colouring.legend[i].first), colouring.legend[i].second);
  });
  const Attributes& attributes = product.document.vertex_attributes;
  write_array(out, "attributes", std::ssize(attributes), [&](Index a) {
    out.print("{{\"name\":{}", json_string(attributes[a].name()));
    write_array(out, "values", size,
                [&](Index v) { out.write(json_string(attributes[a].of(v).value_or(Value{}).text)); });
    out.write("}");
  });
  out.write("}");
}

}  // namespace

void write_html(const Product& product, OutputFile& out) {
  constexpr std::string_view kPlaceholder = "SCENE_GOES_HERE";
  const std::size_t at = kViewerPage.find(kPlaceholder);
  out.write(kViewerPage.substr(0, at));
  write_scene(Scene(product), out);
  out.write(kViewerPage.substr(at + kPlaceholder.size()));
}

}  // namespace isogon::io
