#pragma once

#include "host/geometry/group_tree.h"

namespace isogon::host {

/// The graph that is laid out to bring each group's vertices together. After the graph's own vertices it has one for
/// each group, which is tied to the group's subgroups and members, and the edges between groups are weakened. It is
/// connected if the graph's components share groups.
Graph tied_graph(const Graph& graph, const GroupTree& tree);

}  // namespace isogon::host
