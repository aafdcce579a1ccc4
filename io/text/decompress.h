#pragma once

#include "io/text/source.h"

namespace isogon::io {

/// Expands the text if it starts as gzip or zstd does.
void decompress(Source& source, std::uint64_t memory_limit);

}  // namespace isogon::io
