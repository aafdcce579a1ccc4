#include "io/look/fonts.h"

#ifdef ISOGON_HAS_CAIRO
#include <pango/pangocairo.h>
#endif

#include <memory>

#include "io/text/strings.h"

namespace isogon::io {

double widest_text_width(std::string_view text, double size) {
  const auto ems_of = [](char32_t character) {
    const auto is_among = [&](std::u32string_view some) { return some.find(character) != std::u32string_view::npos; };
    if (is_among(U" .,:;'!|()[]-/fijlrtIJ")) return 0.45;
    if (character >= 0x80 || is_among(U"mwMW@%")) return character >= 0x80 && character < 0x530 ? 0.85 : 1.1;
    return (character >= 'a' && character <= 'z') || (character >= '0' && character <= '9') ? 0.65 : 0.88;
  };
  double ems = 0;
  while (!text.empty()) ems += ems_of(take_character(text));
  return ems * size;
}

#ifdef ISOGON_HAS_CAIRO
PangoLayout* set_text(std::string_view text) {
  thread_local const std::unique_ptr<PangoLayout, void (*)(gpointer)> layout(
      [] {
        PangoContext* context = pango_font_map_create_context(pango_cairo_font_map_get_default());
        cairo_font_options_t* options = cairo_font_options_create();
        cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
        cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
        cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
        pango_cairo_context_set_font_options(context, options);
        cairo_font_options_destroy(options);
        PangoLayout* made = pango_layout_new(context);
        g_object_unref(context);
        PangoFontDescription* font = pango_font_description_from_string("sans-serif");
        pango_font_description_set_absolute_size(font, kSetSize * PANGO_SCALE);
        pango_layout_set_font_description(made, font);
        pango_font_description_free(font);
        pango_layout_set_single_paragraph_mode(made, TRUE);
        return made;
      }(),
      g_object_unref);
  // Pango counts widths in an int, and cairo refuses what is no character.
  constexpr std::size_t kMostBytes = 20'000;
  std::string legal;
  while (!text.empty() && legal.size() < kMostBytes) {
    const char32_t character = take_character(text);
    const bool is_noncharacter = (character & 0xfffeU) == 0xfffe || (character >= 0xfdd0 && character <= 0xfdef);
    append_character(legal, is_noncharacter || character == 0 ? kReplacementCharacter : character);
  }
  pango_layout_set_text(layout.get(), legal.c_str(), -1);
  return layout.get();
}

double text_width(std::string_view text, double size) {
  int width = 0;
  pango_layout_get_size(set_text(text), &width, nullptr);
  return size * width / (kSetSize * PANGO_SCALE);
}
#else
double text_width(std::string_view text, double size) { return widest_text_width(text, size); }
#endif

std::optional<Rgb> colour_named(std::string_view text) {
  if (const std::optional<Rgb> hex = parse_colour(text.substr(0, text.size() == 9 ? 7 : text.size()))) return hex;
#ifdef ISOGON_HAS_CAIRO
  if (PangoColor colour; !text.empty() && pango_color_parse(&colour, std::string(text).c_str()) != 0)
    return (Rgb{colour.red} >> 8U << 16U) | (Rgb{colour.green} >> 8U << 8U) | (Rgb{colour.blue} >> 8U);
#endif
  return std::nullopt;
}

}  // namespace isogon::io
