// One self-contained page: viewer.html, with the scene as JSON.
#include <utility>

#include "io/picture/map.h"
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

void write_marks(const Scene& scene, OutputFile& out) {
  const std::vector<Vertex> order = by_importance(scene);
  write_array(out, "order", std::ssize(order), [&](Index i) { out.print("{}", order[i]); });
  const bool is_one_colour = scene.colouring.of_vertices.empty() && scene.marks.empty();
  write_array(out, "fills", std::min<Index>(scene.product.graph.size(), is_one_colour ? 1 : host::kMaxVertices),
              [&](Index v) { out.print("{}", scene.fill_of(static_cast<Vertex>(v))); });
  write_array(out, "marks", std::ssize(scene.marks), [&](Index v) {
    const Mark& mark = scene.marks[v];
    out.print("{:.3f},{:.3f},{}", mark.half.x, mark.half.y, static_cast<int>(mark.form));
  });
  write_array(out, "forms", static_cast<Index>(Form::none) + 1, [&](Index form) {
    out.write("[");
    for (std::string_view comma; const Vec2d& corner : Mark{{1, 1}, static_cast<Form>(form)}.corners({0, 0}))
      out.print("{}[{},{}]", std::exchange(comma, ","), corner.x, corner.y);
    out.write("]");
  });
}

void write_details(const Scene& scene, OutputFile& out) {
  write_array(out, "regions", std::ssize(scene.regions), [&](Index i) {
    const host::Bounds box = scene.to_page(scene.regions[i].box);
    out.print("[{:.3f},{:.3f},{:.3f},{:.3f},{}]", box.low.x, box.low.y, box.size().x, box.size().y,
              json_string(scene.regions[i].name));
  });
  const std::vector<Place> places = places_of(scene);
  write_array(out, "places", std::ssize(places), [&](Index i) {
    const Text& text = places[i].text;
    out.print("[{},{:.2f},{:.2f},{:.4f},\"#{:06x}\"]", json_string(text.text), text.at.x + scene.margin.x,
              text.at.y + scene.margin.y, text.size, text.colour.value_or(scene.inks.text));
  });
  write_array(out, "strands", std::ssize(scene.strands), [&](Index i) {
    out.print("[{}", scene.strands[i].style);
    for (const Vec2d& point : scene.strands[i].points)
      out.print(",{:.2f},{:.2f}", point.x + scene.margin.x, point.y + scene.margin.y);
    out.write("]");
  });
  write_array(out, "arrowheads", std::ssize(scene.arrowheads), [&](Index i) {
    const Arrowhead& head = scene.arrowheads[i];
    out.print("[{},{},{:.3f},{:.3f},{:.2f},{:.2f}]", head.style, head.at, head.from.x, head.from.y, head.length,
              scene.mark(head.at).reach(head.from));
  });
}

void write_scene(const Scene& scene, OutputFile& out) {
  const Product& product = scene.product;
  const Colouring& colouring = scene.colouring;
  const Vertex size = product.graph.size();
  out.print(
      R"({{"width":{},"height":{},"stroke":{:.3f},"isDense":{},"dot":{:.3f},"edgeLength":{},"pixelsPerUnit":{},"bendsPerEdge":{},"title":{})",
      scene.size.x, scene.size.y, scene.stroke, scene.is_dense, scene.dot_radius, scene.edge_length,
      product.graph.has_lengths() ? scene.scale : 0, product.drawing.bends_per_edge, json_string(colouring.title));
  out.print(",\"caveat\":{}", json_string(scene.caveat));
  out.print(R"(,"paper":"#{:06x}","ink":"#{:06x}","isTrueSize":{},"typeSize":{})", scene.inks.paper, scene.inks.text,
            !product.drawing.shapes.empty(), product.drawing.type_size * scene.scale);
  const host::Positions points = with_bends_as_vertices(product.graph, product.drawing);
  write_array(out, "points", std::ssize(points),
              [&](Index i) { out.print("{:.4f},{:.4f}", scene.to_page(points[i]).x, scene.to_page(points[i]).y); });
  const std::vector<Edge> edges = product.graph.edges();
  write_array(out, "edges", std::ssize(edges), [&](Index e) { out.print("{},{}", edges[e].u, edges[e].v); });
  write_array(out, "ids", size, [&](Index v) { out.write(json_string(product.document.ids[v])); });
  write_array(out, "captions", size, [&](Index v) {
    const std::string caption = scene.captions.of(static_cast<Vertex>(v));
    out.write(caption == product.document.ids[v] ? "0" : json_string(caption));
  });
  write_array(out, "lineStyles", std::ssize(scene.line_styles), [&](Index style) {
    out.print("[\"#{:06x}\",{}]", scene.line_styles[style].colour, scene.line_styles[style].opacity);
  });
  write_marks(scene, out);
  write_details(scene, out);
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
  write_scene(Scene(product, Scene::Medium::viewer), out);
  out.write(kViewerPage.substr(at + kPlaceholder.size()));
}

}  // namespace isogon::io
