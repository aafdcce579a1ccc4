// What Pango knows: the widths of text and the names of colours. A build without cairo estimates the one and lacks the
// other.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

struct _PangoLayout;  // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): it is Pango's name.

namespace isogon::io {

using Rgb = std::uint32_t;

/// The distance between two lines of text, in sizes of its type.
inline constexpr double kLeading = 1.2;

/// Of one line, in the sans-serif font and those that stand in for it in other scripts.
double text_width(std::string_view text, double size);

/// The same on every machine, and on the wide side for any usual font.
double widest_text_width(std::string_view text, double size);

/// "#rrggbb", with or without an opacity, which is ignored, or a name from CSS or X11.
std::optional<Rgb> colour_named(std::string_view text);

#ifdef ISOGON_HAS_CAIRO
/// Text is always set at this size and then scaled, so that its width is in proportion.
inline constexpr double kSetSize = 64;

/// This thread's layout, holding the text until the next call.
_PangoLayout* set_text(std::string_view text);
#endif

}  // namespace isogon::io
