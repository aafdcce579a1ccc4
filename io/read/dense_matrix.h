#pragma once

#include "io/read/builder.h"
#include "io/text/table.h"

namespace isogon::io {

/// Whether a table is an adjacency or distance matrix, and no list of edges. Fails where it could be either.
bool is_dense_matrix(Builder& builder, const Table& table);

}  // namespace isogon::io
