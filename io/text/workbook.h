#pragma once

#include "io/text/source.h"

namespace isogon::io {

/// Replaces the bytes of an .xlsx workbook by the text of one sheet: the one that is asked for, the one called Edges or
/// Nodes, whichever is wanted, or the only one that could be meant. Fails in doubt, and for any other zip archive.
void take_sheet(Source& source, const SourceOptions& options);

}  // namespace isogon::io
