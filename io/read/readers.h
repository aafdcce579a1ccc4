// One function, in a file of its own, for each format. read_graph.cpp has the table that names them.
#pragma once

#include "io/read/builder.h"

namespace isogon::io {

void read_edge_list(Builder& builder);
void read_dense_matrix(Builder& builder);
void read_phylip_distances(Builder& builder);
void read_adjacency_list(Builder& builder);
void read_sif(Builder& builder);
void read_gfa(Builder& builder);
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
void read_phyloxml(Builder& builder);

/// Adds the table of vertices that the options name to a graph that has been read.
void join_node_table(Builder& builder);

/// Leaves out the vertices that `keep` and `around` do not want, with their edges, and counts them in a notice.
void apply_filters(const Source& source, const ReadOptions& options, Document& document);

/// Gives a notice for the ids that differ only in letter case or in Unicode form, and one for those that spell one
/// number.
void note_similar_ids(Builder& builder);

/// The rows, or the columns, of a matrix that is written out in full. Its edges grow as the square of that.
inline constexpr std::size_t kLargestDenseMatrix = 5000;

}  // namespace isogon::io
