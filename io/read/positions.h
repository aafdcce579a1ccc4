#pragma once

#include "io/text/source.h"

namespace isogon::io {

enum class UnknownIds { skip, refuse };

/// Reads a table of id, x and y. A vertex that it leaves out is kNowhere. Adds to `notices`.
host::Positions read_positions(const Source& source, const Document& document, UnknownIds unknown,
                               std::vector<std::string>& notices);

}  // namespace isogon::io
