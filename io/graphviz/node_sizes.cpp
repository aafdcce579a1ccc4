#include "io/graphviz/node_sizes.h"

#include <fmt/format.h>
#include <numbers>

#include "host/graph/parallel.h"
#include "io/graphviz/dot_settings.h"
#include "io/graphviz/neato.h"
#include "io/look/own_look.h"
#include "io/read/read_graph.h"
#include "io/text/escape.h"
#include "isogon/error.h"

namespace isogon::io {
namespace {

std::vector<host::Shape> estimated_shapes(const Document& document) {
  constexpr Vec2d kLeast{27, 18};
  constexpr Vec2d kMargin{8, 5};
  const Attribute* labels = find_attribute(document.vertex_attributes, "label");
  const OwnLook look(document);
  std::vector<host::Shape> shapes(document.size());
  host::parallel_for(document.size(), [&](Vertex v) {
    const Value id{document.ids[v]};
    const std::string text = plain_text(labels != nullptr ? labels->of(v).value_or(id) : id, id.text);
    const Form form = look.form_of(v).value_or(Form::ellipse);
    const double outline =
        form == Form::box || form == Form::none ? 1 : (form == Form::ellipse ? std::numbers::sqrt2 : 2);
    const Vec2d around = (half_of_text(text, kGraphvizTypeSize, widest_text_width) + kMargin) * outline;
    const Vec2d own = widen(look.shape_of(v).value_or(host::Shape{}).half);
    const Vec2d least = document.format == "dot" && own.x > 0 ? own : kLeast;
    shapes[v] = {narrow(Vec2d{std::max(around.x, least.x), std::max(around.y, least.y)}), 0};
  });
  return shapes;
}

/// Empty if Graphviz fails.
std::vector<host::Shape> measured_shapes(const Document& document, const WriteOptions& options) {
  const host::Graph no_graph;
  const host::Drawing no_drawing;
  const Product product{document, no_graph, no_drawing, options};
  const DotReader reader = options.images ? DotReader::painter_with_images : DotReader::painter;
  const DotSettings of_nodes(product, document.vertex_attributes, {"pos", "xlabel"}, reader);
  const Captions captions(document, options.label_by);
  std::string dot = fmt::format(
      "graph {}{{\n  graph [pad=0{}];\n", OwnMarkup(product, "dot").of_file("name"),
      DotSettings(product, document.graph_attributes, {"layout", "overlap", "ratio", "splines"}, reader).of(0));
  for (Vertex v = 0; v < document.size(); ++v)
    dot += fmt::format("  {} [pos=\"0,0\"{}{}];\n", dot_name(document.ids[v]), of_nodes.of(v),
                       label_as_asked(captions, options.label_by, v));
  try {
    const Document measured =
        read_graph(make_source("neato.dot", run_neato(dot + "}\n", "dot", options.images).output));
    std::vector<host::Shape> shapes(measured.size());
    for (Vertex v = 0; v < measured.size(); ++v) shapes[v] = OwnLook(measured).shape_of(v).value_or(host::Shape{});
    return measured.size() == document.size() ? shapes : std::vector<host::Shape>();
  } catch (const Error&) {
    return {};
  }
}

}  // namespace

bool is_diagram_sized(const Document& document) {
  constexpr Vertex kMostNodes = 3000;
  constexpr std::size_t kMostEdges = 15'000;
  return document.size() <= kMostNodes && document.edges.size() <= kMostEdges;
}

bool suits_graphviz(const Document& document) {
  return document.format == "dot" && is_diagram_sized(document) && has_neato();
}

std::vector<host::Shape> graphviz_shapes(const Document& document, const WriteOptions& of_picture) {
  std::vector<host::Shape> shapes =
      suits_graphviz(document) ? measured_shapes(document, of_picture) : std::vector<host::Shape>();
  return shapes.empty() ? estimated_shapes(document) : shapes;
}

}  // namespace isogon::io
