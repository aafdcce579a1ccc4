#include "io/picture/density_image.h"
#include "io/picture/scene.h"
#include "io/text/escape.h"
#include "io/write/writers.h"

namespace isogon::io {
namespace {

/// Up to this size each edge and vertex is an element that an editor can select. Beyond it they share paths.
constexpr Index kMostElements = 30'000;

/// Many strokes in paths of moderate length, since XML readers limit the size of an attribute.
class PathRuns {
 public:
  explicit PathRuns(OutputFile& out) : out_(out) {}

  void add(std::span<const Vec2d> points) {
    if (count_++ % kStrokesAPath == 0) out_.write(count_ == 1 ? "<path d=\"" : "\"/>\n<path d=\"");
    for (const Vec2d& point : points)
      out_.print("{}{} {}", &point == points.data() ? 'M' : ' ', hundredths(point.x), hundredths(point.y));
    if (points.size() == 1) out_.write("h0");
  }
  void close() { out_.write(count_ > 0 ? "\"/>\n</g>\n" : "</g>\n"); }

 private:
  static constexpr Index kStrokesAPath = 1000;
  static double hundredths(double x) { return std::round(100 * x) / 100; }

  OutputFile& out_;
  Index count_ = 0;
};

void write_svg_lines(const Scene& scene, std::size_t style, OutputFile& out) {
  out.print("<g fill=\"none\" stroke=\"#{:06x}\" stroke-width=\"{:.2f}\" stroke-opacity=\"{:.3f}\">\n",
            scene.line_styles[style].colour, scene.stroke, scene.line_styles[style].opacity);
  PathRuns runs(out);
  scene.for_each_line(style, [&](const host::Positions& points) {
    if (scene.product.graph.edge_count() > kMostElements) return runs.add(points);
    if (points.size() == 2)
      return out.print("<line x1=\"{:.2f}\" y1=\"{:.2f}\" x2=\"{:.2f}\" y2=\"{:.2f}\"/>\n", points[0].x, points[0].y,
                       points[1].x, points[1].y);
    for (const Vec2d& point : points)
      out.print("{}{:.2f},{:.2f}", &point == points.data() ? "<polyline points=\"" : " ", point.x, point.y);
    out.write("\"/>\n");
  });
  runs.close();
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::string_view three = bytes.substr(first, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = (bits << 8U) | (i < three.size() ? static_cast<std::uint8_t>(three[i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i) text.push_back(i <= three.size() ? kDigits[(bits >> (18 - 6 * i)) & 63U] : '=');
  }
  return text;
}

/// In tiles, since XML readers limit the size of an attribute.
void write_svg_image(const Scene& scene, OutputFile& out) {
  constexpr int kRowsATile = 500;
  const DensityImage image(scene, zoom_for_embedding(scene));
  for (int row = 0; row < image.height; row += kRowsATile) {
    const int rows = std::min(kRowsATile, image.height - row);
    out.print(
        R"(<image xmlns:xlink="http://www.w3.org/1999/xlink" y="{:.4f}" width="{:.4f}" height="{:.4f}" preserveAspectRatio="none" )",
        row / image.zoom, image.width / image.zoom, rows / image.zoom);
    out.write("xlink:href=\"data:image/png;base64,");
    out.write(base64(encode_png({std::span(image.pixels).subspan(Index{row} * image.width), image.width, rows}, true)));
    out.write("\"/>\n");
  }
}

std::string svg_points(std::span<const Vec2d> points) {
  std::string text;
  for (const Vec2d& point : points) text += fmt::format("{}{:.2f},{:.2f}", text.empty() ? "" : " ", point.x, point.y);
  return text;
}

void write_svg_mark(const Scene& scene, Vertex v, OutputFile& out) {
  const Mark mark = scene.mark(v);
  const Vec2d at = scene.vertex(v);
  const std::string_view element =
      mark.form != Form::ellipse ? "polygon" : (mark.half.x == mark.half.y ? "circle" : "ellipse");
  if (element == "polygon") out.print("<polygon points=\"{}\"", svg_points(mark.corners(at)));
  if (element == "circle") out.print(R"(<circle cx="{:.2f}" cy="{:.2f}" r="{:.2f}")", at.x, at.y, mark.half.x);
  if (element == "ellipse")
    out.print(R"(<ellipse cx="{:.2f}" cy="{:.2f}" rx="{:.2f}" ry="{:.2f}")", at.x, at.y, mark.half.x, mark.half.y);
  if (const std::optional<Rgb> outline = scene.outline_of(v)) out.print(" stroke=\"#{:06x}\"", *outline);
  const std::string caption = scene.captions.of(v);
  out.print("><title>{}</title></{}>\n", xml_text(caption.empty() ? scene.product.document.ids[v] : caption), element);
}

/// A group for each run of one colour.
void write_svg_dots(const Scene& scene, OutputFile& out) {
  const bool are_elements = scene.product.graph.size() <= kMostElements || !scene.marks.empty();
  for (auto next = scene.dots.begin(); next != scene.dots.end();) {
    const Rgb fill = scene.fill_of(*next);
    if (are_elements) out.print("<g fill=\"#{:06x}\" stroke-width=\"{}\">\n", fill, kOutlineWidth);
    if (!are_elements) out.print("<g stroke=\"#{:06x}\" stroke-width=\"{:.2f}\">\n", fill, 2 * scene.dot_radius);
    PathRuns runs(out);
    for (; next != scene.dots.end() && scene.fill_of(*next) == fill; ++next)
      are_elements ? write_svg_mark(scene, *next, out) : runs.add(std::array{scene.vertex(*next)});
    runs.close();
  }
}

void write_svg_text(const Text& text, OutputFile& out) {
  constexpr std::array<std::string_view, 3> kAnchors{"", " text-anchor=\"middle\"", " text-anchor=\"end\""};
  out.print(
      "<text transform=\"translate({:.2f} {:.2f}) rotate({:.1f})\" y=\"{:.2f}\" font-size=\"{:.2f}\"{}{}>{}</text>\n",
      text.at.x, text.at.y, text.degrees, kBaseline * text.size, text.size,
      kAnchors[static_cast<std::size_t>(text.anchor)],
      text.on_fill
          ? fmt::format(R"( fill="#{:06x}" stroke="none")", *text.on_fill)
          : (text.colour ? fmt::format(R"( fill="#{:06x}" stroke-width="{:.2f}")", *text.colour, text.halo()) : ""),
      xml_text(text.text));
}

}  // namespace

void write_svg(const Product& product, OutputFile& out) {
  const Scene scene(product, Scene::Medium::sheet, kLongestSheet);
  const Vec2d size = scene.size * scene.zoom(1);
  out.print(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{2:.0f}\" "
      "height=\"{3:.0f}\" viewBox=\"0 0 {0} {1}\" "
      "stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<rect width=\"{0}\" height=\"{1}\" fill=\"{4}\"/>\n",
      scene.size.x, scene.size.y, size.x, size.y,
      scene.inks.is_paper_painted ? fmt::format("#{:06x}", scene.inks.paper) : "none");
  if (scene.has_density_image()) write_svg_image(scene, out);
  for (std::size_t style = 0; style < scene.line_styles.size() && !scene.has_density_image(); ++style)
    write_svg_lines(scene, style, out);
  for (const Region& region : scene.regions) {
    const host::Bounds box = scene.to_page(region.box);
    out.print(R"(<rect class="group" x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}" )", box.low.x, box.low.y,
              box.size().x, box.size().y);
    out.print(
        "fill=\"#{0:06x}\" fill-opacity=\"{1}\" stroke=\"#{0:06x}\" stroke-opacity=\"{2}\" "
        "stroke-width=\"{3}\"><title>{4}</title></rect>\n",
        scene.inks.vertex, kRegionOpacity, kRegionOutlineOpacity, scene.region_stroke(), xml_text(region.name));
  }
  for (const Arrowhead& head : scene.arrowheads)
    out.print("<polygon class=\"arrowhead\" points=\"{}\" fill=\"#{:06x}\"/>\n", svg_points(scene.corners_of(head)),
              scene.line_styles[head.style].colour);
  for (const auto& leader : scene.leaders)
    out.print("<path d=\"M{}\" stroke=\"#{:06x}\" stroke-width=\"{}\" stroke-dasharray=\"0 {}\"/>\n",
              svg_points(leader), scene.inks.edge, kOutlineWidth, kLeaderDotsApart);
  if (!scene.has_density_image() || !scene.marks.empty()) write_svg_dots(scene, out);
  for (const Swatch& swatch : scene.swatches) {
    out.print("<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\" fill=\"#{:06x}\"/>\n",
              swatch.corner.x, swatch.corner.y, swatch.size.x, swatch.size.y, swatch.colour);
  }
  out.print(
      "<g font-family=\"sans-serif\" fill=\"#{:06x}\" stroke=\"#{:06x}\" stroke-width=\"{}\" paint-order=\"stroke\">\n",
      scene.inks.text, scene.inks.paper, kHaloWidth);
  for (const Text& text : scene.texts) write_svg_text(text, out);
  out.write("</g>\n</svg>\n");
}

}  // namespace isogon::io
