// METIS: a header, and then a line of neighbours for each vertex.
#include <fmt/format.h>

#include "io/read/lines.h"
#include "io/read/readers.h"
#include "kernels/core/random.h"

namespace isogon::io {
namespace {

struct MetisHeader {
  Index vertices;
  Index edges;
  Index vertex_values;  ///< The numbers that start each line.
  bool has_edge_weights;
};

MetisHeader read_metis_header(Builder& builder, std::string_view line) {
  MetisHeader header{};
  header.vertices = builder.count(take_word(line), "vertices");
  header.edges = builder.count(take_word(line), "edges");
  builder.check_size(header.vertices, header.edges);
  const std::string_view code = take_word(line);
  if (code.size() > 3 || code.find_first_not_of("01") != std::string_view::npos)
    builder.fail(fmt::format("{} is not a METIS format code; for an edge list, say --from edgelist", excerpt(code)));
  const Index flags = parse_integer(code).value_or(0);
  const std::string_view constraints = take_word(line);
  // METIS itself takes a count of 0 for 1.
  const Index weights =
      constraints.empty() ? 1 : std::clamp<Index>(builder.count(constraints, "vertex weights"), 1, host::kMaxVertices);
  header.vertex_values = flags / 100 + (flags / 10 % 10) * weights;
  header.has_edge_weights = flags % 10 == 1;
  if (header.vertex_values > 0) builder.notice("vertex weights are ignored");
  return header;
}

struct ArcTally {
  Index arcs = 0;
  std::uint64_t imbalance = 0;  ///< Each edge adds its hash at one end and takes it away at the other.
};

void read_neighbours(Builder& builder, const MetisHeader& header, Vertex u, std::string_view line, ArcTally& tally) {
  for (Index i = 0; i < header.vertex_values; ++i)
    if (!parse_real(take_word(line))) builder.fail("a vertex weight is missing or is not a number");
  std::string storage;
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
    const Vertex v = builder.numbered_vertex(word, header.vertices);
    const std::string_view value = header.has_edge_weights ? take_word(line) : "";
    if (header.has_edge_weights && !parse_real(value))
      builder.fail(fmt::format("the weight of the edge to {} is missing or is not a number", word));
    ++tally.arcs;
    if (u != v) tally.imbalance += u < v ? kernels::mix(u, v) : 0 - kernels::mix(v, u);
    if (u > v) continue;
    const Index edge = builder.add_edge(u, v, false);
    if (header.has_edge_weights)
      builder.set_edge_value(edge, builder.edge_attribute("weight", 3), number_value(value, storage));
  }
}

}  // namespace

void read_metis(Builder& builder) {
  Lines lines(builder);
  const std::string_view header_line = lines.next();
  const MetisHeader header = read_metis_header(builder, header_line);
  ArcTally tally;
  for (Vertex u = 0; u < header.vertices; ++u) {
    const std::optional<std::string_view> line = lines.next_even_if_blank();
    // An editor may trim the blank line of a last, isolated vertex.
    if (!line && u + 1 == header.vertices && tally.arcs == 2 * header.edges) break;
    if (!line)
      builder.fail(
          fmt::format("the file ends after {} of the {} vertices that its header promises", u, header.vertices));
    read_neighbours(builder, header, u, *line, tally);
  }
  if (!lines.next().empty())
    builder.fail(fmt::format(
        "there are more lines than the {} vertices that the header promises; for an edge list, say --from edgelist",
        header.vertices));
  builder.at(header_line.data());
  if (tally.arcs != 2 * header.edges && std::ssize(builder.document().edges) != header.edges)
    builder.fail(fmt::format("the header promises {} edges, each listed at both ends, but the lines list {} ends",
                             header.edges, tally.arcs));
  if (tally.imbalance != 0) builder.fail("some edge is listed at only one of its ends");
  builder.add_numbered_vertices(header.vertices);
}

}  // namespace isogon::io
