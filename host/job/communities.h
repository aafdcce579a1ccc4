// The communities of a job's graph, as the outputs and the flags use them.
#pragma once

#include "host/graph/drawing.h"

namespace isogon::host {

/// What --color-by, --groups and --classes call them, unless the graph has an attribute of that name.
inline constexpr std::string_view kCommunity = "community";

/// Whether the name stands for the communities that are found.
bool names_communities(const Document& document, std::string_view name);

/// On the CPU. A drawing that was laid out here saves some of the work.
Communities communities_of(const Graph& graph, const Drawing& drawing = {});

/// Whether the largest component is one that the default model would draw as a map.
bool is_network(const Graph& graph);

/// Their numbers, with no value for a vertex that is in none.
Attribute attribute_of(const Communities& communities);

}  // namespace isogon::host
