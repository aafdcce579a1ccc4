#pragma once

#include "io/text/source.h"

namespace isogon::io {

enum class UnknownIds { skip, refuse };

struct PositionTable {
  host::Positions positions;       ///< kNowhere for a vertex that it leaves out.
  bool names_degrees = false;      ///< Whether its columns are called longitude and latitude.
  host::Positions of_others = {};  ///< Of the rows whose ids are not in the graph.
};

/// Reads a table of id, x and y. Where it also has longitude and latitude, `wants_degrees` chooses. Adds to `notices`.
PositionTable read_positions(const Source& source, const Document& document, UnknownIds unknown,
                             std::vector<std::string>& notices, bool wants_degrees = false);

}  // namespace isogon::io
