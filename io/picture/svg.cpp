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

void write_svg_dots(const Scene& scene, std::size_t colour, OutputFile& out) {
  const bool are_elements = scene.product.graph.size() <= kMostElements;
  if (are_elements) out.print("<g fill=\"#{:06x}\">\n", scene.dot_colour(colour));
  if (!are_elements)
    out.print("<g stroke=\"#{:06x}\" stroke-width=\"{:.2f}\">\n", scene.dot_colour(colour), 2 * scene.dot_radius);
  PathRuns runs(out);
  scene.for_each_dot(colour, [&](Vertex v, const Vec2d& at) {
    if (!are_elements) return runs.add({&at, 1});
    const std::string caption = caption_of(scene, v);
    out.print("<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"{:.2f}\"><title>{}</title></circle>\n", at.x, at.y,
              scene.dot_radius, xml_text(caption.empty() ? scene.product.document.ids[v] : caption));
  });
  runs.close();
}

}  // namespace

void write_svg(const Product& product, OutputFile& out) {
  const Scene scene(product);
  out.print(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" "
      "height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
      "stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n",
      scene.size.x, scene.size.y);
  for (std::size_t style = 0; style < scene.line_styles.size(); ++style) write_svg_lines(scene, style, out);
  for (std::size_t colour = 0; colour < scene.colour_count(); ++colour) write_svg_dots(scene, colour, out);
  for (const Swatch& swatch : scene.swatches) {
    out.print("<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\" fill=\"#{:06x}\"/>\n",
              swatch.corner.x, swatch.corner.y, swatch.size.x, swatch.size.y, swatch.colour);
  }
  out.print(
      "<g font-family=\"sans-serif\" fill=\"#{:06x}\" stroke=\"#fff\" stroke-width=\"2.5\" paint-order=\"stroke\">\n",
      kTextColour);
  for (const Text& text : scene.texts) {
    out.print(
        "<text transform=\"translate({:.2f} {:.2f}) rotate({:.1f})\" y=\"{:.2f}\" font-size=\"{:.1f}\"{}>{}</text>\n",
        text.at.x, text.at.y, text.degrees, 0.35 * text.size, text.size,
        text.ends_at_anchor ? " text-anchor=\"end\"" : "", xml_text(text.text));
  }
  out.write("</g>\n</svg>\n");
}

}  // namespace isogon::io
