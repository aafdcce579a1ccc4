// Adjacency lists: a vertex and then its neighbours, on each line. An edge may be listed at one end or at both.
#include <unordered_set>

#include "io/read/readers.h"
#include "io/text/table.h"

namespace isogon::io {

void read_adjacency_list(Builder& builder) {
  Table table(builder.source());
  std::unordered_set<std::uint64_t> awaiting_mirror;
  const auto key = [](Vertex from, Vertex to) { return std::uint64_t{from} << 32U | to; };
  for (Row row; table.next(row);) {
    builder.at(row.where);
    std::string_view head = row[0];
    if (const std::size_t colon = head.ends_with(':') ? head.size() - 1 : head.find(": ");
        colon != std::string_view::npos && !row.is_quoted(0)) {
      row.fields[0] = trimmed(head.substr(colon + 1));
      head = trimmed(head.substr(0, colon));
    } else {
      row.fields[0] = {};
    }
    if (head.empty()) builder.fail("the row does not start with a vertex");
    const Vertex u = builder.vertex(head);
    for (const std::string_view neighbour : row.fields) {
      if (neighbour.empty() || neighbour == ":" || neighbour == "->") continue;
      if (neighbour.starts_with('{'))
        builder.fail("a neighbour has attributes; save the graph with networkx's write_edgelist()");
      const Vertex v = builder.vertex(neighbour);
      if (awaiting_mirror.erase(key(v, u)) > 0) continue;
      builder.add_edge(u, v, false);
      if (u != v) awaiting_mirror.insert(key(u, v));
    }
  }
  builder.sort_numeric_ids();
}

}  // namespace isogon::io
