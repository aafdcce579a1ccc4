#pragma once

#include "io/read/builder.h"

namespace isogon::io {

enum class IntegerEdges { not_plain, read, read_but_for_values };

/// The fast, parallel path for the commonest large input: two plain 32-bit numbers on each line, and perhaps numeric
/// values after them, which are left to the caller. Vertices come out in numeric order. If the text is anything else,
/// nothing is changed.
IntegerEdges read_integer_edges(Builder& builder, std::string_view text, char separator);

}  // namespace isogon::io
