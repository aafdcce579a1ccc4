#pragma once

#include "io/text/source.h"

namespace isogon::io {

/// Replaces the bytes of an .xlsx workbook by the text of one sheet: the one called Edges or Nodes, whichever is
/// wanted, or else the first that is not hidden. Fails for any other zip archive.
void take_sheet(Source& source, const SourceOptions& options);

}  // namespace isogon::io
