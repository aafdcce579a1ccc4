// Matrix Market. A square matrix is an adjacency matrix; any other is a bipartite graph of its rows and columns.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/read/lines.h"
#include "io/read/readers.h"

namespace isogon::io {
namespace {

struct Banner {
  bool is_dense = false;
  bool has_values = false;
  bool is_complex = false;
  bool is_general = false;
  bool is_skew = false;
};

Banner read_banner(Builder& builder) {
  std::string_view text = trimmed(builder.source().text);
  builder.at(text.data());
  std::string_view line = take_line(text);
  if (!is_one_of(take_word(line), {"%%MatrixMarket", "%MatrixMarket"}) || !is_one_of(take_word(line), {"matrix"}))
    builder.fail("a Matrix Market file starts with '%%MatrixMarket matrix'; for an edge list, say --from edgelist");
  const auto one_of = [&](std::initializer_list<std::string_view> words) {
    const std::string_view word = take_word(line);
    if (!is_one_of(word, words))
      builder.fail(fmt::format("the banner has {} where one of {} belongs", excerpt(word), fmt::join(words, ", ")));
    return lowercase(word);
  };
  Banner banner;
  banner.is_dense = one_of({"coordinate", "array"}) == "array";
  const std::string field = one_of({"real", "double", "integer", "complex", "pattern"});
  banner.has_values = field != "pattern";
  banner.is_complex = field == "complex";
  const std::string symmetry = one_of({"general", "symmetric", "skew-symmetric", "hermitian"});
  banner.is_general = symmetry == "general";
  banner.is_skew = symmetry == "skew-symmetric";
  return banner;
}

Index dense_entries(const Banner& banner, Index rows, Index columns) {
  return banner.is_general ? rows * columns : rows * (rows + (banner.is_skew ? -1 : 1)) / 2;
}

std::string_view take_matrix_value(const Builder& builder, std::string_view& line) {
  const std::string_view value = take_word(line);
  if (!parse_real(value))
    builder.fail(value.empty() ? "the entry has no value"
                               : fmt::format("the value {} is not a number", excerpt(value)));
  return value;
}

/// The weight of a complex entry is its modulus.
void set_matrix_value(Builder& builder, Index edge, std::size_t weight, std::string_view real,
                      std::string_view imaginary) {
  std::string storage;
  if (parse_real(imaginary).value_or(0) == 0) return builder.set_edge_value(edge, weight, number_value(real, storage));
  const std::string modulus =
      fmt::to_string(std::hypot(parse_real(real).value_or(0), parse_real(imaginary).value_or(0)));
  builder.set_edge_value(edge, weight, number_value(modulus, storage));
  builder.set_edge_value(edge, "real", number_value(real, storage));
  builder.set_edge_value(edge, "imaginary", number_value(imaginary, storage));
}

}  // namespace

void read_matrix_market(Builder& builder) {
  const Banner banner = read_banner(builder);
  Lines lines(builder);
  std::string_view sizes = lines.next();
  const Index rows = builder.count(take_word(sizes), "rows");
  const Index columns = builder.count(take_word(sizes), "columns");
  builder.check_size(std::max(rows, columns), 0);
  const Index entries =
      banner.is_dense ? dense_entries(banner, rows, columns) : builder.count(take_word(sizes), "entries");
  const Index first_column = rows == columns ? 0 : rows;
  builder.check_size(first_column + columns, banner.is_dense ? 0 : entries);
  if (rows != columns && !banner.is_general) builder.fail("a symmetric matrix must be square");
  if (rows != columns)
    builder.notice(
        fmt::format("the matrix is not square, so its rows are vertices 1 to {} and its columns follow them", rows));
  builder.add_numbered_vertices(first_column + columns);

  const std::size_t weight = banner.has_values ? builder.edge_attribute("weight", 3) : 0;
  Index row = banner.is_skew ? 1 : 0;
  Index column = 0;
  Index stored_zeros = 0;
  for (Index entry = 0; entry < entries; ++entry, ++row) {
    std::string_view line = lines.next();
    if (line.empty())
      builder.fail(fmt::format("the file ends after {} of the {} entries that its header promises", entry, entries));
    if (!banner.is_dense) {
      row = builder.numbered_vertex(take_word(line), rows);
      column = builder.numbered_vertex(take_word(line), columns);
    } else if (row == rows) {
      ++column;
      row = banner.is_general ? 0 : column + static_cast<Index>(banner.is_skew);
    }
    const std::string_view value = banner.has_values ? take_matrix_value(builder, line) : "";
    const std::string_view imaginary = banner.is_complex ? take_matrix_value(builder, line) : "";
    const bool is_zero = banner.has_values && parse_real(value) == 0 && parse_real(imaginary).value_or(0) == 0;
    if (is_zero && banner.is_dense) continue;
    stored_zeros += is_zero && row != first_column + column ? 1 : 0;
    const Index edge = builder.add_edge(static_cast<Vertex>(row), static_cast<Vertex>(first_column + column),
                                        banner.is_general && rows == columns);
    if (banner.has_values) set_matrix_value(builder, edge, weight, value, imaginary);
  }
  if (!lines.next().empty())
    builder.fail(fmt::format("there are more entries than the {} that the header promises", entries));
  builder.at(nullptr);
  if (stored_zeros > 0) builder.guess(fmt::format("{} entries are stored zeros, and are read as edges", stored_zeros));
}

}  // namespace isogon::io
