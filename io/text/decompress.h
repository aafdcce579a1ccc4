#pragma once

#include "io/text/source.h"

namespace isogon::io {

/// Whether it starts as gzip or zstd does.
bool is_compressed(std::string_view bytes);

/// Expands the text if it is compressed.
void decompress(Source& source, const SourceOptions& options);

/// Fails if the source would expand to more than a real graph does.
void check_expansion(const Source& source, std::uint64_t expanded_size, std::uint64_t memory_limit);

}  // namespace isogon::io
