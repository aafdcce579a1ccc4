// How users' text stays text.
#pragma once

#include "io/text/strings.h"

namespace isogon::io {

/// Fit for content and for a quoted attribute. What XML cannot hold at all becomes U+FFFD.
std::string xml_text(std::string_view text);

/// In quotes, and safe inside a <script> as well.
std::string json_string(std::string_view text);

/// As an id or a value in DOT.
std::string dot_name(std::string_view text);

/// With a space in front.
std::string xml_attribute(std::string_view name, std::string_view value);

/// 0xrrggbb as the attributes r, g and b, with a space in front.
std::string xml_rgb(std::uint32_t colour);

/// "x,y x,y", as both XML formats hold an edge's bends.
std::string xml_points(std::span<const Vec2d> points);

/// The name that GraphML and GEXF share for a kind.
std::string_view xml_type(Kind kind);

}  // namespace isogon::io
