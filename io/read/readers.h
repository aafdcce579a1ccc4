// One function, in a file of its own, for each format. read_graph.cpp has the table that names them.
#pragma once

#include "io/read/builder.h"

namespace isogon::io {

void read_edge_list(Builder& builder);
void read_matrix_market(Builder& builder);
void read_metis(Builder& builder);
void read_dot(Builder& builder);
void read_graphml(Builder& builder);
void read_gexf(Builder& builder);
void read_gml(Builder& builder);
void read_pajek(Builder& builder);
void read_json(Builder& builder);
void read_newick(Builder& builder);
void read_nexus(Builder& builder);

/// How deep XML, JSON and GML may nest. Newick has no limit.
inline constexpr int kDeepestNesting = 1000;

}  // namespace isogon::io
