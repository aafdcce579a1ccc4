// PNG and PDF.
#include <cairo-pdf.h>
#include <cairo.h>
#include <pango/pangocairo.h>

#include <memory>
#include <numbers>

#include "io/picture/density_image.h"
#include "io/picture/scene.h"
#include "io/write/writers.h"
#include "isogon/error.h"

namespace isogon::io {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

void check_cairo(cairo_status_t status) {
  if (status != CAIRO_STATUS_SUCCESS)
    throw Error(fmt::format("cannot paint the picture: {}", cairo_status_to_string(status)));
}

/// Carries a failure to write across cairo's C.
struct CairoSink {
  OutputFile& out;
  std::exception_ptr failure = nullptr;

  static cairo_status_t write(void* self, const unsigned char* bytes, unsigned size) {
    CairoSink& sink = *static_cast<CairoSink*>(self);
    try {
      sink.out.write({reinterpret_cast<const char*>(bytes), size});
      return CAIRO_STATUS_SUCCESS;
    } catch (...) {
      sink.failure = std::current_exception();
      return CAIRO_STATUS_WRITE_ERROR;
    }
  }

  void check(cairo_status_t status) const {
    if (failure) std::rethrow_exception(failure);
    check_cairo(status);
  }
};

void set_colour(cairo_t* pen, Rgb colour, double opacity = 1) {
  cairo_set_source_rgba(pen, (colour >> 16U) / 255.0, ((colour >> 8U) & 255U) / 255.0, (colour & 255U) / 255.0,
                        opacity);
}

void paint_text(cairo_t* pen, const Text& text, const Inks& inks) {
  const Vec2d start = ends_of(text)[0];
  PangoLayoutLine* line = pango_layout_get_line_readonly(set_text(text.text), 0);
  cairo_save(pen);
  cairo_translate(pen, start.x, start.y);
  cairo_rotate(pen, text.degrees * std::numbers::pi / 180);
  cairo_scale(pen, text.size / kSetSize, text.size / kSetSize);
  if (!text.on_fill) {
    cairo_move_to(pen, 0, kBaseline * kSetSize);
    pango_cairo_layout_line_path(pen, line);
    set_colour(pen, inks.paper);
    cairo_set_line_width(pen, text.halo() * kSetSize / text.size);
    cairo_stroke(pen);
  }
  cairo_move_to(pen, 0, kBaseline * kSetSize);
  set_colour(pen, text.on_fill.value_or(text.colour.value_or(inks.text)));
  pango_cairo_show_layout_line(pen, line);
  cairo_restore(pen);
}

void trace(cairo_t* pen, std::span<const Vec2d> points) {
  cairo_new_path(pen);
  for (const Vec2d& point : points) cairo_line_to(pen, point.x, point.y);
}

void paint_mark(cairo_t* pen, const Scene& scene, Vertex v) {
  const Mark mark = scene.mark(v);
  trace(pen, mark.corners(scene.vertex(v)));
  if (mark.form == Form::ellipse) {
    cairo_save(pen);
    cairo_translate(pen, scene.vertex(v).x, scene.vertex(v).y);
    cairo_scale(pen, mark.half.x, mark.half.y);
    cairo_arc(pen, 0, 0, 1, 0, 2 * std::numbers::pi);
    cairo_restore(pen);
  }
  cairo_close_path(pen);
  set_colour(pen, scene.fill_of(v));
  cairo_fill_preserve(pen);
  if (const std::optional<Rgb> outline = scene.outline_of(v)) {
    set_colour(pen, *outline);
    cairo_stroke(pen);
  }
  cairo_new_path(pen);
}

void paint_regions(cairo_t* pen, const Scene& scene) {
  cairo_set_line_width(pen, scene.region_stroke());
  for (const Region& region : scene.regions) {
    const host::Bounds box = scene.to_page(region.box);
    cairo_rectangle(pen, box.low.x, box.low.y, box.size().x, box.size().y);
    set_colour(pen, scene.inks.vertex, kRegionOpacity);
    cairo_fill_preserve(pen);
    set_colour(pen, scene.inks.vertex, kRegionOutlineOpacity);
    cairo_stroke(pen);
  }
}

void paint_density_image(cairo_t* pen, const Scene& scene, double zoom) {
  DensityImage image(scene, scene.medium == Scene::Medium::image ? zoom : zoom_for_embedding(scene));
  const Surface surface(
      cairo_image_surface_create_for_data(reinterpret_cast<unsigned char*>(image.pixels.data()), CAIRO_FORMAT_ARGB32,
                                          image.width, image.height, 4 * image.width),
      cairo_surface_destroy);
  cairo_save(pen);
  scene.medium == Scene::Medium::image ? cairo_identity_matrix(pen) : cairo_scale(pen, 1 / image.zoom, 1 / image.zoom);
  cairo_set_source_surface(pen, surface.get(), 0, 0);
  cairo_paint(pen);
  cairo_restore(pen);
  cairo_surface_finish(surface.get());  // A PDF, which is written later, now takes its own copy of the pixels.
}

cairo_status_t paint(const Scene& scene, cairo_surface_t* surface, double zoom) {
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> context(cairo_create(surface), cairo_destroy);
  cairo_t* pen = context.get();
  cairo_scale(pen, zoom, zoom);
  set_colour(pen, scene.inks.paper);
  if (scene.inks.is_paper_painted) cairo_paint(pen);
  cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width(pen, scene.stroke);
  if (scene.has_density_image()) paint_density_image(pen, scene, zoom);
  // One stroke at a time, since the rasteriser's time grows faster than a path does.
  for (std::size_t style = 0; style < scene.line_styles.size() && !scene.has_density_image(); ++style) {
    set_colour(pen, scene.line_styles[style].colour, scene.line_styles[style].opacity);
    scene.for_each_line(style, [&](const host::Positions& points) {
      trace(pen, points);
      cairo_stroke(pen);
    });
  }
  paint_regions(pen, scene);
  for (const Arrowhead& head : scene.arrowheads) {
    set_colour(pen, scene.line_styles[head.style].colour);
    trace(pen, scene.corners_of(head));
    cairo_fill(pen);
  }
  cairo_set_line_width(pen, kOutlineWidth);
  cairo_save(pen);
  const std::array dots{0.0, kLeaderDotsApart};
  cairo_set_dash(pen, dots.data(), dots.size(), 0);
  cairo_set_line_cap(pen, CAIRO_LINE_CAP_ROUND);
  set_colour(pen, scene.inks.edge);
  for (const auto& leader : scene.leaders) {
    trace(pen, leader);
    cairo_stroke(pen);
  }
  cairo_restore(pen);
  if (!scene.has_density_image() || !scene.marks.empty())
    for (const Vertex v : scene.dots) paint_mark(pen, scene, v);
  for (const Swatch& swatch : scene.swatches) {
    set_colour(pen, swatch.colour);
    cairo_rectangle(pen, swatch.corner.x, swatch.corner.y, swatch.size.x, swatch.size.y);
    cairo_fill(pen);
  }
  // Smaller type could not be seen, and would make the font's matrix singular.
  constexpr double kSmallestType = 0.05;
  for (const Text& text : scene.texts)
    if (text.size * zoom > kSmallestType) paint_text(pen, text, scene.inks);
  return cairo_status(pen);
}

}  // namespace

void write_png(const Product& product, OutputFile& out) {
  constexpr double kLongestSide = 3200;
  constexpr double kMostPixels = 30'000;  // On a side. cairo makes no image past 32,767.
  const Scene scene(product, Scene::Medium::image, kLongestSide);
  const double longer = std::max(scene.size.x, scene.size.y);
  const double zoom = scene.zoom(std::min(std::clamp(1600 / longer, 1.0, 2.0), kMostPixels / longer));
  const auto pixels = [&](double side) { return static_cast<int>(std::max(std::lround(side * zoom), 1L)); };
  const Surface surface(
      cairo_image_surface_create(scene.inks.is_paper_painted ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32,
                                 pixels(scene.size.x), pixels(scene.size.y)),
      cairo_surface_destroy);
  check_cairo(paint(scene, surface.get(), zoom));
  cairo_surface_flush(surface.get());
  const int width = pixels(scene.size.x);
  const int height = pixels(scene.size.y);
  const auto* painted = reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(surface.get()));
  out.write(
      encode_png({{painted, static_cast<std::size_t>(width) * height}, width, height}, !scene.inks.is_paper_painted));
}

void write_pdf(const Product& product, OutputFile& out) {
  constexpr double kLongestPage = 14'400;
  const Scene scene(product, Scene::Medium::sheet, kLongestSheet);
  const double zoom = scene.zoom(std::min(kLongestPage / std::max(scene.size.x, scene.size.y), 1.0));
  CairoSink sink{out};
  const Surface surface(
      cairo_pdf_surface_create_for_stream(CairoSink::write, &sink, scene.size.x * zoom, scene.size.y * zoom),
      cairo_surface_destroy);
  // The same drawing is to give the same bytes on any day.
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATE_DATE, "2000-01-01T00:00:00Z");
  sink.check(paint(scene, surface.get(), zoom));
  cairo_surface_finish(surface.get());
  sink.check(cairo_surface_status(surface.get()));
}

}  // namespace isogon::io
