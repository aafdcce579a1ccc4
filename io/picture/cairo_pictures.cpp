// PNG and PDF.
#include <cairo-pdf.h>
#include <cairo.h>

#include <memory>
#include <numbers>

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

void paint_text(cairo_t* pen, const Text& text) {
  std::string legal;
  for (std::string_view rest = text.text; !rest.empty();) {
    const char32_t character = take_character(rest);
    const bool is_noncharacter = (character & 0xfffeU) == 0xfffe || (character >= 0xfdd0 && character <= 0xfdef);
    append_character(legal, is_noncharacter ? kReplacementCharacter : character);
  }
  cairo_save(pen);
  cairo_translate(pen, text.at.x, text.at.y);
  cairo_rotate(pen, text.degrees * std::numbers::pi / 180);
  cairo_set_font_size(pen, text.size);
  cairo_text_extents_t extents;
  cairo_text_extents(pen, legal.c_str(), &extents);
  cairo_translate(pen, text.ends_at_anchor ? -extents.x_advance : 0, 0.35 * text.size);
  cairo_move_to(pen, 0, 0);
  cairo_text_path(pen, legal.c_str());
  set_colour(pen, 0xffffff);
  cairo_set_line_width(pen, 2.5);
  cairo_stroke(pen);
  cairo_move_to(pen, 0, 0);
  set_colour(pen, kTextColour);
  cairo_show_text(pen, legal.c_str());
  cairo_restore(pen);
}

cairo_status_t paint(const Scene& scene, cairo_surface_t* surface, double zoom) {
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> context(cairo_create(surface), cairo_destroy);
  cairo_t* pen = context.get();
  cairo_scale(pen, zoom, zoom);
  set_colour(pen, 0xffffff);
  cairo_paint(pen);
  cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width(pen, scene.stroke);
  // One stroke at a time, since the rasteriser's time grows faster than a path does.
  for (std::size_t style = 0; style < scene.line_styles.size(); ++style) {
    set_colour(pen, scene.line_styles[style].colour, scene.line_styles[style].opacity);
    scene.for_each_line(style, [&](const host::Positions& points) {
      for (const Vec2d& point : points) cairo_line_to(pen, point.x, point.y);
      cairo_stroke(pen);
    });
  }
  for (std::size_t colour = 0; colour < scene.colour_count(); ++colour) {
    set_colour(pen, scene.dot_colour(colour));
    scene.for_each_dot(colour, [&](Vertex /*v*/, const Vec2d& at) {
      cairo_arc(pen, at.x, at.y, scene.dot_radius, 0, 2 * std::numbers::pi);
      cairo_fill(pen);
    });
  }
  for (const Swatch& swatch : scene.swatches) {
    set_colour(pen, swatch.colour);
    cairo_rectangle(pen, swatch.corner.x, swatch.corner.y, swatch.size.x, swatch.size.y);
    cairo_fill(pen);
  }
  if (!scene.texts.empty())
    cairo_select_font_face(pen, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  for (const Text& text : scene.texts) paint_text(pen, text);
  return cairo_status(pen);
}

}  // namespace

void write_png(const Product& product, OutputFile& out) {
  const Scene scene(product);
  const double zoom = std::clamp(1600 / std::max(scene.size.x, scene.size.y), 1.0, 2.0);
  const Surface surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(scene.size.x * zoom),
                                                   static_cast<int>(scene.size.y * zoom)),
                        cairo_surface_destroy);
  check_cairo(paint(scene, surface.get(), zoom));
  CairoSink sink{out};
  sink.check(cairo_surface_write_to_png_stream(surface.get(), CairoSink::write, &sink));
}

void write_pdf(const Product& product, OutputFile& out) {
  const Scene scene(product);
  CairoSink sink{out};
  const Surface surface(cairo_pdf_surface_create_for_stream(CairoSink::write, &sink, scene.size.x, scene.size.y),
                        cairo_surface_destroy);
  // The same drawing is to give the same bytes on any day.
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATE_DATE, "2000-01-01T00:00:00Z");
  sink.check(paint(scene, surface.get(), 1));
  cairo_surface_finish(surface.get());
  sink.check(cairo_surface_status(surface.get()));
}

}  // namespace isogon::io
