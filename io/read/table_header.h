#pragma once

#include "io/read/builder.h"
#include "io/text/table.h"

namespace isogon::io {

/// Takes any titles and the header off the front of a table of edges, and returns the header if there is one.
std::optional<Row> take_header(Builder& builder, Table& table);

/// Cytoscape's own export has no columns for the ends, only names such as "a (binds) b".
bool is_cytoscape_header(const Row& header);

/// How many rows the evidence about a table is taken from.
inline constexpr std::size_t kSampledRows = 1000;

}  // namespace isogon::io
