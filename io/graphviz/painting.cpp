#include "io/graphviz/painting.h"

#include <fmt/format.h>

#include "io/graphviz/dot_text.h"
#include "io/graphviz/neato.h"
#include "io/graphviz/node_sizes.h"
#include "io/picture/scene.h"
#include "io/text/escape.h"
#include "io/text/xml.h"
#include "isogon/error.h"

namespace isogon::io {
namespace {

/// The settings that make the page the size that is asked for, or else a legible one.
std::string page_settings(const WriteOptions& options, std::string_view format) {
  constexpr double kLongestImage = 3200;
  constexpr double kPixelsAnInch = 144;
  const double per_inch = format == "png" && options.picture_size == 0 ? kPixelsAnInch : kPointsAnInch;
  const double side =
      options.picture_size > 0 ? options.picture_size : (format == "png" ? kLongestImage : kLongestSheet);
  return fmt::format(R"(, dpi={0}, resolution={0}, size="{1},{1}{2}", margin=0, pad=0.15, page="", viewport="")",
                     per_inch, side / per_inch, options.picture_size > 0 ? "!" : "");
}

std::string legend_node(const Colouring& colouring, const DotGeometry& geometry) {
  constexpr std::size_t kEntriesARow = 6;
  constexpr double kRowHeight = 22;
  constexpr double kBelowDrawing = 60;
  std::string rows =
      fmt::format(R"(<tr><td colspan="{}" align="left">{}</td>)", 2 * kEntriesARow, xml_text(colouring.title));
  for (std::size_t i = 0; const auto& [name, colour] : colouring.legend)
    rows += fmt::format(R"({}<td width="14" bgcolor="#{:06x}"></td><td align="left">{} </td>)",
                        i++ % kEntriesARow == 0 ? "</tr><tr>" : "", colour, xml_text(name));
  host::Bounds bounds;
  for (Vertex v = 0; v < geometry.points().size(); ++v)
    bounds.add(host::bounds_of(geometry.points(), geometry.shapes(), v));
  const double height =
      kRowHeight * static_cast<double>(host::chunk_count(std::ssize(colouring.legend), kEntriesARow) + 1);
  return fmt::format(
      "  \"(legend)\" [shape=plaintext, fontsize=12, pos=\"{},{}\", label=<<table border=\"0\">{}</tr></table>>];\n",
      bounds.centre().x, bounds.low.y - kBelowDrawing - height / 2, rows);
}

std::string dot_to_paint(const Product& product, std::string_view format) {
  constexpr Vertex kMostToRoute = 150;  // Graphviz's own routing takes cubic time.
  const WriteOptions& options = product.options;
  const Inks inks = inks_for(options.background);
  const bool is_coloured = !options.color_by.empty() || !product.graph.weights.empty();
  const Colouring colouring = is_coloured ? colour_drawing(product, inks) : Colouring();
  const Captions captions(product.document, options.label_by);
  const OwnLook look(product.document);
  DotAdditions additions{.of_graph = page_settings(options, format)};
  if (product.document.size() > kMostToRoute) additions.of_graph += ", splines=false";
  if (!options.background.empty())
    additions.of_graph +=
        inks.is_paper_painted ? fmt::format(", bgcolor=\"#{:06x}\"", inks.paper) : ", bgcolor=transparent";
  for (const std::string_view kind : {"graph", "node", "edge"})
    if (is_dark(inks.paper))
      additions.defaults += fmt::format("  {0} [color=\"#{1:06x}\", fontcolor=\"#{1:06x}\"];\n", kind, inks.text);
  additions.of_vertex = [&](Vertex v) {
    std::string settings = label_as_asked(captions, options.label_by, v);
    if (options.color_by.empty() || colouring.of_vertices.empty() || look.is_invisible(v)) return settings;
    const Rgb fill = colouring.palette[colouring.of_vertices[v]];
    const std::string_view style = look.text(v, {"style"});
    return settings + fmt::format(R"(, style={}, fillcolor="#{:06x}", fontcolor={})",
                                  dot_name(fmt::format("{}{}filled", style, style.empty() ? "" : ",")), fill,
                                  is_dark(fill) ? "white" : "black");
  };
  if (!colouring.of_edges.empty())
    additions.of_edge = [&](Index e) {
      return fmt::format(", color=\"#{:06x}\"", colouring.edge_palette[colouring.of_edges[e]]);
    };
  const DotGeometry geometry(product, graphviz_shapes(product.document, options));
  std::string dot;
  put_dot(product, geometry, options.images ? DotReader::painter_with_images : DotReader::painter, additions,
          [&](std::string_view piece) { dot += piece; });
  return dot + (colouring.legend.empty() ? "" : legend_node(colouring, geometry)) + "}\n";
}

/// Graphviz copies some attributes into SVG as they are, so a file could make it write a script.
bool is_inert_svg(const std::string& text) {
  struct Checker final : XmlHandler {
    void start(const XmlTag& tag) override {
      is_inert = is_inert && is_one_of(tag.name(), {"svg", "g", "title", "a", "text", "tspan", "textpath", "polygon",
                                                    "polyline", "ellipse", "path", "rect", "image", "defs",
                                                    "lineargradient", "radialgradient", "stop"});
      tag.for_each_attribute([&](std::string_view name, std::string_view value) {
        const std::size_t end = value.find_first_of(":/?#");
        const bool has_scheme = name.ends_with("href") && end != std::string_view::npos && value[end] == ':';
        if (lowercase(name).starts_with("on") ||
            (has_scheme && !is_one_of(value.substr(0, end), {"http", "https", "mailto", "file"})))
          is_inert = false;
      });
    }
    void end(std::string_view /*name*/, std::string_view /*text*/) override {}

    bool is_inert = true;
  } checker;
  const Source source{"", "svg", text, {}};
  Cursor cursor(source);
  try {
    parse_xml(cursor, "svg", checker);
  } catch (const Error&) {
    return false;
  }
  return checker.is_inert;
}

/// By how the format begins and ends.
bool is_whole_picture(std::string_view bytes, std::string_view format) {
  if (format == "png") return bytes.starts_with("\x89PNG\r\n") && bytes.ends_with("IEND\xae\x42\x60\x82");
  return format == "pdf" ? bytes.starts_with("%PDF-") && trimmed(bytes).ends_with("%%EOF")
                         : trimmed(bytes).ends_with("</svg>");
}

/// For releases of Graphviz that do not heed SOURCE_DATE_EPOCH.
void fix_creation_date(std::string& pdf) {
  constexpr std::string_view kKey = "/CreationDate (D:";
  constexpr std::string_view kDate = "20000101000000";
  if (const std::size_t at = pdf.rfind(kKey); at != std::string::npos)
    pdf.replace(at + kKey.size(), kDate.size(), kDate);
}

bool names_images(const Document& document) {
  const Attribute* labels = find_attribute(document.vertex_attributes, "label");
  for (Vertex v = 0; v < document.size(); ++v) {
    const Value label = labels != nullptr ? labels->of(v).value_or(Value{}) : Value{};
    if (label.kind == Kind::dot_html && lowercase(label.text).find("<img") != std::string::npos) return true;
  }
  return std::ranges::any_of(
      std::span(document.vertex_attributes).first(document.vertex_attributes.size() - document.joined_attributes),
      [](const Attribute& attribute) {
        return is_one_of(attribute.name(), {"image", "shapefile"});
      });
}

}  // namespace

bool is_painted_by_graphviz(const Product& product, std::string_view format) {
  const bool has_other_sizes = !product.drawing.shapes.empty() && product.drawing.type_size != kGraphvizTypeSize;
  return is_one_of(format, {"svg", "png", "pdf"}) && !has_other_sizes && product.options.frame.empty() &&
         suits_graphviz(product.document);
}

bool paint_with_graphviz(const Product& product, std::string_view format, OutputFile& out) {
  NeatoResult result = run_neato(dot_to_paint(product, format), format, product.options.images);
  // The user never sees the DOT, so how its attributes were renamed is of no interest.
  std::erase_if(product.losses, [](const std::string& loss) { return loss.starts_with("the attribute"); });
  if (result.failure.empty() && result.output.empty()) result.failure = "it wrote nothing";
  if (result.failure.empty() && format == "svg" && !is_inert_svg(result.output))
    result.failure = "its SVG was malformed, or held a script";
  if (result.failure.empty() && !is_whole_picture(result.output, format))
    result.failure = "what it wrote was cut short, or was no picture";
  if (!result.failure.empty()) {
    product.losses.clear();
    product.warnings = {fmt::format("{}: {}", kPaintingFailed, result.failure)};
    return false;
  }
  if (!product.options.images && names_images(product.document))
    product.losses.emplace_back("the images that the file names are left out; --images reads them");
  if (format == "pdf") fix_creation_date(result.output);
  out.write(result.output);
  return true;
}

}  // namespace isogon::io
