#pragma once

#include "io/read/builder.h"

namespace isogon::io {

/// The fast, parallel path for the commonest large input: nothing but two plain 32-bit numbers on each line. Vertices
/// come out in numeric order. Returns false, having changed nothing, if the text is anything else.
bool read_integer_edges(Builder& builder, std::string_view text, char separator);

}  // namespace isogon::io
