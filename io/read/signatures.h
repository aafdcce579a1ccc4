// Each takes the start of a text, trimmed and in lower case, and says whether it is its format beyond doubt.
#pragma once

#include <string_view>

namespace isogon::io {

bool starts_as_matrix_market(std::string_view start);
bool starts_as_nexus(std::string_view start);
bool starts_as_graphml(std::string_view start);
bool starts_as_gexf(std::string_view start);
bool starts_as_phyloxml(std::string_view start);
bool starts_as_pajek(std::string_view start);
bool starts_as_gml(std::string_view start);
bool starts_as_dot(std::string_view start);
bool starts_as_json(std::string_view start);
bool starts_as_gfa(std::string_view start);
bool starts_as_phylip_distances(std::string_view start);

}  // namespace isogon::io
