// Pictures of DOT files, painted by Graphviz from our positions.
#pragma once

#include "io/write/output_file.h"
#include "io/write/write_drawing.h"

namespace isogon::io {

/// The warning of a picture that isogon had to paint in its place.
inline constexpr std::string_view kPaintingFailed = "the nodes are drawn as dots, since Graphviz could not paint them";

/// Whether this output is a picture that Graphviz is to paint. It is not where other sizes or a frame were asked for.
bool is_painted_by_graphviz(const Product& product, std::string_view format);

/// Returns false, with a notice and with nothing written, if Graphviz fails.
bool paint_with_graphviz(const Product& product, std::string_view format, OutputFile& out);

}  // namespace isogon::io
