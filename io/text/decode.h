#pragma once

#include "io/text/source.h"

namespace isogon::io {

/// Makes the text valid UTF-8, with no byte-order mark, no NUL and no carriage return.
void decode(Source& source, std::string encoding);

/// The length of the longest start of `text` that is valid UTF-8.
std::size_t valid_utf8_size(std::string_view text);

}  // namespace isogon::io
