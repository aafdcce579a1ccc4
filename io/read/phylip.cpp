// PHYLIP's distance matrices: the number of taxa, and then a row for each, of the whole square or of one triangle.
#include <fmt/format.h>
#include <utility>

#include "io/read/lines.h"
#include "io/read/readers.h"
#include "isogon/error.h"

namespace isogon::io {
namespace {

enum class Triangle { both, lower_and_diagonal, lower, upper };

std::size_t distances_in_row(Triangle triangle, std::size_t row, std::size_t taxa) {
  switch (triangle) {
    case Triangle::lower_and_diagonal: return row + 1;
    case Triangle::lower: return row;
    case Triangle::upper: return taxa - 1 - row;
    default: return taxa;
  }
}

/// A name and its distances, which may run over several lines.
struct TaxonRow {
  std::string_view text;
  std::size_t words = 0;
  std::size_t last_numbers = 0;  ///< How many of the words at its end are numbers. The first word never counts.
};

std::vector<TaxonRow> split_taxon_rows(Builder& builder, std::span<const std::string_view> all, std::size_t taxa) {
  std::vector<TaxonRow> rows;
  for (std::string_view line : all) {
    std::string_view ahead = line;
    const bool is_indented = *(line.data() - 1) != '\n';
    const bool continues = !rows.empty() && all.size() > taxa && is_indented && parse_real(take_word(ahead));
    if (!continues) rows.push_back({line});
    TaxonRow& row = rows.back();
    row.text = {row.text.data(), line.data() + line.size()};
    for (std::string_view word = take_word(line); !word.empty(); word = take_word(line))
      row.last_numbers = row.words++ > 0 && parse_real(word) ? row.last_numbers + 1 : 0;
  }
  if (rows.size() != taxa)
    builder.fail(fmt::format(
        "the first line promises a PHYLIP matrix of {} taxa, but {} rows follow; for an edge list, say --from edgelist",
        taxa, rows.size()));
  return rows;
}

/// A name may end in a number, as "clone 12" does, so the shape that fits most rows exactly is taken.
Triangle triangle_of(const std::vector<TaxonRow>& rows) {
  Triangle best = Triangle::both;
  std::size_t most = 0;
  for (const Triangle triangle : {Triangle::both, Triangle::lower_and_diagonal, Triangle::lower, Triangle::upper}) {
    std::size_t fits = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const std::size_t wanted = distances_in_row(triangle, row, rows.size());
      const std::string_view last = rows[row].text.substr(rows[row].text.find_last_of(" \t") + 1);
      if (triangle == Triangle::lower_and_diagonal && parse_real(last) != 0) continue;
      fits += rows[row].last_numbers == wanted ? 2 : static_cast<std::size_t>(rows[row].last_numbers == wanted + 1);
    }
    if (fits > most) best = triangle;
    most = std::max(most, fits);
  }
  return best;
}

struct TaxonDistances {
  std::string_view name;
  std::string_view distances;
};

struct DistanceRows {
  Triangle triangle;
  std::vector<TaxonDistances> rows = {};
};

/// Names of any length, with white space after them.
DistanceRows relaxed_rows(Builder& builder, std::span<const std::string_view> lines, std::size_t taxa) {
  const std::vector<TaxonRow> rows = split_taxon_rows(builder, lines, taxa);
  DistanceRows read{triangle_of(rows)};
  for (std::size_t row = 0; row < taxa; ++row) {
    std::string_view text = rows[row].text;
    builder.at(text.data());
    const std::size_t wanted = distances_in_row(read.triangle, row, taxa);
    if (rows[row].last_numbers < wanted || rows[row].last_numbers > wanted + 1)
      builder.fail(fmt::format("expected a name and {} distances, but the row ends in {} numbers", wanted,
                               rows[row].last_numbers));
    for (std::size_t word = wanted; word < rows[row].words; ++word) take_word(text);
    read.rows.push_back({{rows[row].text.data(), text.data()}, text});
  }
  return read;
}

/// As PHYLIP's own programs read them: a name is the first ten characters of a line, whatever they are, and its
/// distances may break over lines anywhere.
std::optional<DistanceRows> strict_rows(std::span<const std::string_view> lines, std::size_t taxa, Triangle triangle) {
  constexpr std::size_t kNameSize = 10;
  DistanceRows read{triangle};
  for (std::size_t row = 0; row < taxa; ++row) {
    if (lines.empty()) return std::nullopt;
    const std::string_view name = lines[0].substr(0, kNameSize);
    std::string_view line = lines[0].substr(name.size());
    const char* start = line.data();
    lines = lines.subspan(1);
    for (std::size_t left = distances_in_row(triangle, row, taxa); left > 0; --left) {
      if (line.empty() && !lines.empty()) line = std::exchange(lines, lines.subspan(1))[0];
      if (!parse_real(take_word(line))) return std::nullopt;
    }
    if (!line.empty()) return std::nullopt;
    read.rows.push_back({trimmed(name), {start, line.data()}});
  }
  return lines.empty() ? std::optional(read) : std::nullopt;
}

DistanceRows distance_rows(Builder& builder, std::span<const std::string_view> lines, std::size_t taxa) {
  try {
    return relaxed_rows(builder, lines, taxa);
  } catch (const Error&) {
    for (const Triangle triangle : {Triangle::both, Triangle::lower, Triangle::upper, Triangle::lower_and_diagonal})
      if (std::optional<DistanceRows> read = strict_rows(lines, taxa, triangle)) return std::move(*read);
    throw;
  }
}

}  // namespace

void read_phylip_distances(Builder& builder) {
  Lines lines(builder);
  const std::string_view count = lines.next();
  const auto taxa = static_cast<std::size_t>(builder.count(count, "taxa"));
  if (taxa > kLargestDenseMatrix)
    builder.fail(fmt::format("{} taxa is past the limit of {} for a matrix", taxa, kLargestDenseMatrix));
  std::vector<std::string_view> body;
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    if (Lines ahead = lines; line == count && body.size() >= taxa && !ahead.next().empty()) {
      builder.notice("the file holds several matrices; the first is used");
      break;
    }
    body.push_back(line);
  }
  DistanceRows read = distance_rows(builder, body, taxa);
  for (const TaxonDistances& row : read.rows) {
    builder.at(row.name.data());
    builder.declare_vertex(row.name);
  }
  std::string storage;
  const bool is_upper = read.triangle == Triangle::upper;
  for (Vertex row = 0; row < taxa; ++row) {
    for (Vertex column = is_upper ? row + 1 : 0; column < (is_upper ? taxa : row); ++column) {
      const std::string_view distance = take_word(read.rows[row].distances);
      builder.at(distance.data());
      builder.set_edge_value(builder.add_edge(std::min(row, column), std::max(row, column), false),
                             builder.edge_attribute("distance", 3), number_value(distance, storage));
    }
  }
}

}  // namespace isogon::io
