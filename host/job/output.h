#pragma once

#include "io/write/write_drawing.h"

namespace isogon::host {

/// Writes a drawing, and returns notices of what the format could not hold. Graphviz draws large nodes, so in DOT, and
/// there alone, an adjustable drawing is first changed to make room for them.
std::vector<std::string> write_output(const io::Product& product, const std::string& path);

}  // namespace isogon::host
