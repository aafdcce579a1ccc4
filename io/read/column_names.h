// What the names in the header of a table of edges say.
#pragma once

#include "io/text/table.h"

namespace isogon::io {

struct EndColumns {
  std::size_t source = 0;
  std::size_t target = 1;
};

/// The pairs of columns that are called as some tool calls the two ends of an edge, the likeliest first.
std::vector<EndColumns> usual_pairs(const Row& header);
/// The first of them.
std::optional<EndColumns> usual_end_columns(const Row& header);
/// Two columns whose names are from different usual pairs, such as from and target.
std::optional<EndColumns> unpaired_end_columns(const Row& header);

/// The pairs of columns whose names differ only as ends do, such as gene_a and gene_b, or start_id and end_id.
std::vector<EndColumns> twin_columns(const Row& header);

/// What the names of twin columns share.
std::string shared_stem(const Row& header, const EndColumns& twins);

/// Whether it is called as one end is, such as source or to.
bool names_an_end(std::string_view name);

/// Whether it is called as a row number, a type, a measure or a time is.
bool names_no_vertex(std::string_view name);

}  // namespace isogon::io
