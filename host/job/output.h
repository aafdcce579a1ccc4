#pragma once

#include "io/write/write_drawing.h"

namespace isogon::host {

/// Writes a drawing, and returns notices of what the format could not hold. Graphviz draws large nodes, so for DOT and
/// for the pictures that it paints, and there alone, overlaps are first removed from an adjustable drawing.
std::vector<io::Message> write_output(const io::Product& product, std::span<const std::string> paths);
inline std::vector<io::Message> write_output(const io::Product& product, const std::string& path) {
  return write_output(product, std::span(&path, 1));
}

}  // namespace isogon::host
