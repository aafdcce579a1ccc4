#pragma once

#include "io/read/builder.h"
#include "io/read/column_names.h"

namespace isogon::io {

/// Which columns of a table hold the ends of its edges: as the options say, or else as the names in its header do, or
/// else as its first `rows` do. Fails where that is in doubt. `header` is null if there is none.
EndColumns choose_end_columns(Builder& builder, const Row* header, std::span<const Row> rows);

}  // namespace isogon::io
