#pragma once

#include "io/write/write_drawing.h"

namespace isogon::io {

inline constexpr double kGraphvizTypeSize = 14;

/// Whether it is small enough to be read as a diagram.
bool is_diagram_sized(const Document& document);

/// Whether the document is such a one and came from DOT, and Graphviz is installed.
bool suits_graphviz(const Document& document);

/// The box that Graphviz gives each node of the DOT that is written of this document, in points. Graphviz measures
/// them where it suits the document. Otherwise they are estimated from the text, on the large side.
std::vector<host::Shape> graphviz_shapes(const Document& document, const WriteOptions& of_picture = {});

}  // namespace isogon::io
